package dev.preheat.internal.acquisition;

import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The noise variance to expect of a result at each point, in model units. Noise often grows with the environment, as
 * with demand in a queue. A search that took it to be even would return again and again to where it is worst, because
 * the uncertainty there never falls.
 *
 * <p>It is a geometric mean of the variances that came with results, weighted by distance⁻⁴, which has no scale to fit.
 * Far from all results, and where none came with a variance, it is the typical one.
 */
final class LocalNoise implements ScoreFunction.Smooth {
    /** Results nearer than a fiftieth of the range count about equally, as each variance is only an estimate. */
    private static final double BLUR = 4e-4;

    /** A result that claims to be exact counts as having this share of the typical variance. */
    private static final double LEAST_SHARE = 1e-4;

    private final double typical;
    private final List<double[]> points;

    /** The logarithm of each point's variance over the typical one. */
    private final double[] excesses;

    /**
     * Creates an estimate.
     *
     * @param typical in model units
     * @param scale the objective's units in one model unit
     */
    LocalNoise(Samples results, double typical, double scale) {
        this.typical = typical;
        Samples known = results.select(IntStream.range(0, results.size())
                .filter(i -> !Double.isNaN(results.variances()[i]))
                .toArray());
        points = List.copyOf(known.points());
        excesses = Arrays.stream(known.variances())
                .map(variance -> Math.log(Vectors.clamp(variance / scale / scale / typical, LEAST_SHARE, 1e100)))
                .toArray();
    }

    @Override
    public double[] scores(List<double[]> at) {
        return slopes(at).scores();
    }

    @Override
    public Slopes slopes(List<double[]> at) {
        double[][] gradients = new double[at.size()][at.get(0).length];
        double[] variances = new double[at.size()];
        Arrays.setAll(variances, j -> variance(at.get(j), gradients[j]));
        return new Slopes(variances, Vectors.flatten(Arrays.asList(gradients)));
    }

    /** Returns the variance at a point, and adds its gradient to {@code gradient}. */
    private double variance(double[] point, double[] gradient) {
        double[] nearness = new double[excesses.length];
        Arrays.setAll(nearness, i -> 1 / (BLUR + Vectors.squaredDistance(point, points.get(i))));
        // The typical variance weighs as much as a result at the mean squared distance from the centre of the space.
        double total = Math.pow(12.0 / point.length, 2) + Vectors.dot(nearness, nearness);
        double excess = 0;
        for (int i = 0; i < nearness.length; i++) {
            excess += nearness[i] * nearness[i] * excesses[i] / total;
        }
        double variance = typical * Math.exp(excess);
        for (int i = 0; i < nearness.length; i++) {
            double pull = -4 * nearness[i] * nearness[i] * nearness[i] * (excesses[i] - excess) / total * variance;
            for (int f = 0; f < point.length; f++) {
                gradient[f] += pull * (point[f] - points.get(i)[f]);
            }
        }
        return variance;
    }
}
