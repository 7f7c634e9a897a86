package dev.preheat;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A recommended setting, with the belief about each of its outcomes.
 *
 * @param point the setting
 * @param outcomes by name, in the order of {@link Outcomes#names}, without observation noise; one that has never been
 *     measured is left out
 * @param feasible the probability that all limits hold there; 0 while a limited outcome has never been measured
 */
public record Assessment(Point point, Map<String, Prediction> outcomes, double feasible) {
    /** Keeps a copy of the outcomes. */
    public Assessment {
        outcomes = Collections.unmodifiableMap(new LinkedHashMap<>(outcomes));
    }

    /** Returns whether the limits are more likely to hold than not. If not, no setting is known where they are. */
    public boolean isLikelyFeasible() {
        return feasible >= 0.5;
    }
}
