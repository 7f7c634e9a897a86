package dev.preheat.internal.surrogate.blend;

import dev.preheat.internal.gp.OutputWarp;
import java.util.Arrays;

/**
 * Where the past tasks' values lie and how widely they spread, which is the prior for a new task's offset and scale.
 *
 * @param centre the mean of the tasks' centres
 * @param centreVariance their variance, in squared units
 * @param unit the geometric mean of the tasks' units
 * @param logUnitVariance the variance expected of the logarithm of a new task's unit
 */
record Levels(double centre, double centreVariance, double unit, double logUnitVariance) {
    /** Summarizes the tasks, passing over the units that are 0. */
    static Levels of(double[] centres, double[] units) {
        double[] logs = Arrays.stream(units)
                .filter(unit -> unit > 0)
                .map(StrictMath::log)
                .toArray();
        double unit = logs.length == 0 ? OutputWarp.standardizing(centres).scale() : StrictMath.exp(mean(logs));
        // A new task is searched, not sampled, so its spread is less certain than the past ones' variety suggests.
        return new Levels(
                mean(centres), Math.min(1e12, variance(centres) / unit / unit), unit, 3 * variance(logs) + 0.25);
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(0);
    }

    private static double variance(double[] values) {
        double mean = mean(values);
        return mean(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).toArray());
    }
}
