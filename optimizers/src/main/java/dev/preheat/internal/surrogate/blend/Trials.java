package dev.preheat.internal.surrogate.blend;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.surrogate.base.ScoreScale;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The current task as Blend sees it.
 *
 * @param scale between its values and its scores
 * @param scores its results, on that scale
 * @param points those of the results, then the pending and the failed ones
 * @param hopeful how many of the points are results or pending
 * @param logStretch the expected logarithm of the {@link Stretch}
 * @param vary whether the results differ, without which they favour no hypothesis
 */
record Trials(ScoreScale scale, Samples scores, List<double[]> points, int hopeful, double logStretch, boolean vary) {
    /**
     * Results that crowd near the optimum make the better half narrow. Values are not compressed within this share of a
     * past task's unit.
     */
    private static final double LEAST_WIDTH = 0.3;

    static Trials of(Evidence evidence, Levels levels, OptionalDouble noise) {
        Samples results = evidence.results();
        double[] values = results.values();
        boolean vary = !ScoreScale.isFlat(values);
        ScoreScale scale = !vary
                ? ScoreScale.linear(values.length == 0 ? levels.centre() : values[0], levels.unit())
                : ScoreScale.of(values, LEAST_WIDTH * levels.unit());
        List<double[]> points = new ArrayList<>(results.points());
        points.addAll(evidence.pending());
        int hopeful = points.size();
        points.addAll(evidence.failed());
        double logStretch = StrictMath.log(scale.unit()) - StrictMath.log(levels.unit());
        return new Trials(
                scale,
                scale.apply(results, noise),
                points,
                hopeful,
                Vectors.clamp(logStretch, -Stretch.LIMIT / 2, Stretch.LIMIT / 2),
                vary);
    }

    /** Returns the number of results. */
    int size() {
        return scores.size();
    }

    /** Returns the noise variance that came with result {@code i}, in squared scores; 0 if none did. */
    double noise(int i) {
        return Double.isNaN(scores.variances()[i]) ? 0 : scores.variances()[i];
    }

    /** Returns the noise variance expected of the next result. */
    double nextNoise() {
        double median = Ranks.quantile(scores.variances(), 0.5);
        return Double.isNaN(median) ? 0 : median;
    }
}
