package dev.preheat.studies.internal.trial;

import dev.preheat.Goal;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a study measures in each trial, and what it wants of each number.
 *
 * @param objectives in the study file's order; there is at least one
 * @param cost the outcome that says what a trial cost, if there is one
 */
public record Outcomes(
        Map<String, Goal> objectives,
        List<Limit> limits,
        @Nullable String cost) implements Serializable {
    public Outcomes {
        objectives = Collections.unmodifiableMap(new LinkedHashMap<>(objectives));
        limits = List.copyOf(limits);
    }

    /** Returns the outcomes of a study that has one objective and nothing else. */
    public static Outcomes of(String objective, Goal goal) {
        return new Outcomes(Map.of(objective, goal), List.of(), null);
    }

    /** Returns the first objective. */
    public String objective() {
        return objectives.keySet().iterator().next();
    }

    /** Returns the first objective's goal. */
    public Goal goal() {
        return Objects.requireNonNull(objectives.get(objective()));
    }

    /** Returns each outcome once: the objectives, then those with a limit, then the cost. */
    public List<String> names() {
        Set<String> names = new LinkedHashSet<>(objectives.keySet());
        limits.forEach(limit -> names.add(limit.outcome()));
        if (cost != null) {
            names.add(cost);
        }
        return List.copyOf(names);
    }

    /** Returns whether there is one objective, with no limit and no cost. */
    public boolean isPlain() {
        return objectives.size() == 1 && limits.isEmpty() && cost == null;
    }

    /** Returns whether these measurements show that every limit holds. */
    public boolean withinLimits(Map<String, Measured> measured) {
        return limits.stream().allMatch(limit -> {
            Measured found = measured.get(limit.outcome());
            return found != null && limit.holds(found.value());
        });
    }
}
