package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import java.util.Arrays;
import java.util.List;

/**
 * How well a belief predicts results that it has not seen: the logarithm of their density, in the values' own units, so
 * that models with different warps compare. Each normal component is read as a Student t with four degrees of freedom,
 * since its variance is itself an estimate.
 */
final class LogScore {
    /**
     * A result is far from the good end if it is this many times further below the median than the best is above it. How
     * far it then is does not matter to an optimizer, so only the probability of being so far is scored.
     */
    private static final double FENCE = 3;

    /** Any run may diverge with this chance, whatever a model expects. */
    private static final double DIVERGENCE = 0.05;

    /** No result counts for more than these odds, against the model that predicted it best. */
    private static final double LEAST_ODDS = 0.01;

    private LogScore() {}

    /** Returns the value below which results are far from the good end of these. It is −∞ while that cannot be told. */
    static double fence(Samples known) {
        double median = Ranks.quantile(known.values(), 0.5);
        double width = Ranks.quantile(known.values(), 1) - median;
        return known.size() >= 3 && width > 0 ? median - FENCE * width : Double.NEGATIVE_INFINITY;
    }

    /** Returns the score of each result by itself. */
    static double[] of(Belief belief, Samples results, double fence) {
        double[] sums = new double[results.size()];
        for (Component component : belief.components()) {
            Marginals expected = component.process().marginals(results.points());
            for (int i = 0; i < sums.length; i++) {
                double value = Math.max(fence, results.values()[i]);
                double slope = component.warp().slope(value);
                double stated = results.variances()[i] * slope * slope;
                double sd = Math.sqrt(expected.variances()[i]
                        + component.roughness()
                        + (Double.isNaN(stated) ? component.noise() : stated));
                double z = Vectors.clamp((component.warp().apply(value) - expected.means()[i]) / sd, -1e30, 1e30);
                sums[i] += component.weight()
                        * (results.values()[i] < fence ? DIVERGENCE + below(z) : density(z) * slope / sd);
            }
        }
        return Arrays.stream(sums)
                .map(sum -> StrictMath.log(Math.max(Double.MIN_NORMAL, sum)))
                .toArray();
    }

    /** Returns each model's mean score less the best one's, where each has a score for every result. */
    static double[] relative(List<double[]> scores) {
        int count = scores.get(0).length;
        double[] means = new double[scores.size()];
        for (int i = 0; i < count; i++) {
            int result = i;
            double[] odds = scores.stream().mapToDouble(each -> each[result]).toArray();
            double best = Ranks.quantile(odds, 1);
            for (int model = 0; model < means.length; model++) {
                means[model] += StrictMath.log(LEAST_ODDS + StrictMath.exp(odds[model] - best)) / count;
            }
        }
        return means;
    }

    private static double density(double z) {
        return 0.375 * StrictMath.pow(1 + z * z / 4, -2.5);
    }

    private static double below(double z) {
        double u = z / Math.sqrt(4 + z * z);
        return 0.5 + u * (3 - u * u) / 4;
    }
}
