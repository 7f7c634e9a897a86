package dev.preheat.studies.internal.file;

import dev.preheat.Goal;
import dev.preheat.studies.internal.trial.Limit;
import dev.preheat.studies.internal.trial.Outcomes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads {@code objective} and {@code goal}, or else {@code objectives}; and {@code limits} and {@code cost}. */
final class OutcomesReader {
    /** The work of a hypervolume grows exponentially with the number of objectives. */
    private static final int MOST_OBJECTIVES = 4;

    private OutcomesReader() {}

    static Outcomes read(Setting root) {
        Map<String, Goal> objectives = objectives(root);
        List<Limit> limits = new ArrayList<>();
        for (Setting entry : root.get("limits").map(Setting::elements).orElse(List.of())) {
            Limit limit = entry.check(() -> Limit.parse(entry.text()));
            if (isParameter(root, limit.outcome())) {
                throw entry.error("\"" + limit.outcome() + "\" is a parameter; limits are on measured outcomes, so give"
                        + " it bounds or put it under \"constraints\"");
            }
            limits.add(limit);
        }
        Optional<String> cost = root.get("cost").map(entry -> outcome(root, entry, entry.text(), "the cost"));
        return new Outcomes(objectives, limits, cost.orElse(null));
    }

    private static Map<String, Goal> objectives(Setting root) {
        Optional<Setting> table = root.get("objectives");
        if (table.isEmpty()) {
            Setting objective = root.require("objective");
            return Map.of(
                    outcome(root, objective, objective.text(), "the objective"),
                    root.require("goal").oneOf(Goal.class));
        }
        Optional<Setting> single = root.get("objective").or(() -> root.get("goal"));
        if (single.isPresent()) {
            throw single.get().error("\"objectives\" takes the place of \"objective\" and \"goal\"; give one form");
        }
        if (!table.get().isTable()) {
            throw table.get().expected("a table such as { accuracy = \"maximize\", size = \"minimize\" }");
        }
        Map<String, Goal> objectives = new LinkedHashMap<>();
        for (Setting entry : table.get().entries()) {
            if (entry.key().isBlank()) {
                throw entry.error("an objective needs a name");
            }
            objectives.put(outcome(root, entry, entry.key(), "an objective"), entry.oneOf(Goal.class));
        }
        if (objectives.isEmpty() || objectives.size() > MOST_OBJECTIVES) {
            throw table.get()
                    .error("there are " + objectives.size() + " objectives; expected 1 to " + MOST_OBJECTIVES
                            + ", with any other outcomes under \"limits\"");
        }
        return objectives;
    }

    private static String outcome(Setting root, Setting place, String name, String role) {
        if (isParameter(root, name)) {
            throw place.error("\"" + name + "\" is both " + role + " and a parameter");
        }
        return name;
    }

    private static boolean isParameter(Setting root, String name) {
        return root.require("parameters").get(name).isPresent();
    }
}
