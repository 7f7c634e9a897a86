package dev.preheat.studies.internal.file;

import dev.preheat.Goal;
import dev.preheat.Limit;
import dev.preheat.Outcomes;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Reads {@code objective} and {@code goal}, or else {@code objectives}; and {@code limits} and {@code cost}. */
final class OutcomesReader {
    private OutcomesReader() {}

    static Outcomes read(Setting root) {
        Outcomes outcomes = objectives(root);
        for (Setting entry : root.get("limits").map(Setting::elements).orElse(List.of())) {
            Limit limit = entry.check(() -> Limit.parse(entry.text()));
            if (isParameter(root, limit.outcome())) {
                throw entry.error("\"" + limit.outcome() + "\" is a parameter; limits are on measured outcomes, so give"
                        + " it bounds or put it under \"constraints\"");
            }
            outcomes = extended(outcomes, entry, soFar -> soFar.limit(limit));
        }
        Setting cost = root.get("cost").orElse(null);
        return cost == null
                ? outcomes
                : extended(outcomes, cost, soFar -> soFar.cost(outcome(root, cost, cost.text(), "the cost")));
    }

    private static Outcomes objectives(Setting root) {
        Setting table = root.get("objectives").orElse(null);
        if (table == null) {
            Setting objective = root.require("objective");
            return Outcomes.of(
                    outcome(root, objective, objective.text(), "the objective"),
                    root.require("goal").oneOf(Goal.class));
        }
        Optional<Setting> single = root.get("objective").or(() -> root.get("goal"));
        if (single.isPresent()) {
            throw single.get().error("\"objectives\" takes the place of \"objective\" and \"goal\"; give one form");
        }
        if (!table.isTable()) {
            throw table.expected("a table such as { accuracy = \"maximize\", size = \"minimize\" }");
        }
        Outcomes outcomes = null;
        for (Setting entry : table.entries()) {
            String name = outcome(root, entry, entry.key(), "an objective");
            Goal goal = entry.oneOf(Goal.class);
            outcomes = outcomes == null
                    ? entry.check(() -> Outcomes.of(name, goal))
                    : extended(outcomes, entry, soFar -> soFar.and(name, goal));
        }
        if (outcomes == null) {
            throw table.error("there are 0 objectives; expected at least one");
        }
        return outcomes;
    }

    private static Outcomes extended(Outcomes outcomes, Setting place, UnaryOperator<Outcomes> step) {
        return place.check(() -> step.apply(outcomes));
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
