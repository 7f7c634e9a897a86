package dev.preheat.internal.surrogate.blend;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.surrogate.base.ScoreScale;
import java.util.Arrays;

/**
 * The current task's results as Blend sees them.
 *
 * @param scale between its values and its scores
 * @param scores its results, on that scale
 * @param logStretch the expected logarithm of the {@link Stretch}
 * @param vary whether the results differ, without which they favour no hypothesis
 */
record Trials(ScoreScale scale, Samples scores, double logStretch, boolean vary) {
    /**
     * Results that crowd near the optimum make the better half narrow. Values are not compressed within this share of a
     * past task's unit.
     */
    private static final double LEAST_WIDTH = 0.3;

    static Trials of(Setup setup, Samples results, Levels levels) {
        double[] values = results.values();
        boolean vary = !Ranks.allTie(values);
        ScoreScale scale = !vary
                ? ScoreScale.linear(values.length == 0 ? levels.centre() : values[0], levels.unit())
                : ScoreScale.of(setup, values, LEAST_WIDTH * levels.unit());
        double logStretch = StrictMath.log(scale.unit()) - StrictMath.log(levels.unit());
        return new Trials(
                scale,
                scale.apply(results, setup.options().noise()),
                Vectors.clamp(logStretch, -Stretch.LIMIT / 2, Stretch.LIMIT / 2),
                vary);
    }

    /** Returns the noise variance that came with each result, in squared scores; 0 where none did. */
    double[] noises() {
        return Arrays.stream(scores.variances())
                .map(variance -> Double.isNaN(variance) ? 0 : variance)
                .toArray();
    }

    /** Returns the noise variance expected of the next result. */
    double nextNoise() {
        double median = Ranks.quantile(scores.variances(), 0.5);
        return Double.isNaN(median) ? 0 : median;
    }
}
