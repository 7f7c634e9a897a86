package dev.preheat.internal.acquisition;

import dev.preheat.engine.internal.NormalLoss;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Sensitivity;
import dev.preheat.internal.target.Target;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The logarithm of the probability that a {@link Target} lies between two bounds, as a function of the setting. The
 * gradient for an average over an environment holds its variance still, which is near enough to climb by.
 *
 * @param low in the process's units; may be −∞
 * @param high may be ∞
 * @param blur a variance that is added to the process's
 */
record Chance(GaussianProcess process, Target target, double low, double high, double blur)
        implements ScoreFunction.Smooth {
    private static final double LOG_ROOT_TWO_PI = 0.9189385332046728;

    /** Returns log(Φ(b) − Φ(a)) for a &lt; b, from the nearer tail so that it does not underflow. */
    static double logBetween(double a, double b) {
        if (a + b < 0) {
            return logBetween(-b, -a);
        }
        double log = a == Double.NEGATIVE_INFINITY ? 0 : NormalLoss.logTail(a);
        return b == Double.POSITIVE_INFINITY ? log : Vectors.logDifference(log, NormalLoss.logTail(b));
    }

    /** Returns the score of a normal belief. */
    double log(double mean, double variance) {
        double sd = Math.sqrt(variance + blur);
        return logBetween((low - mean) / sd, (high - mean) / sd);
    }

    @Override
    public double[] scores(List<double[]> settings) {
        return Vectors.inChunks(settings, GaussianProcess.CHUNK, some -> {
            try (Moments at = process.at(target.at(some))) {
                return scores(at);
            }
        });
    }

    @Override
    public Slopes slopes(List<double[]> settings) {
        try (Moments at = process.at(target.at(settings))) {
            double[] scores = scores(at);
            Sensitivity by = new Sensitivity(new double[at.size()], new double[at.size()], List.of());
            for (int j = 0; j < scores.length; j++) {
                double sd = Math.sqrt(at.variances()[j] + blur);
                for (int side = -1; side <= 1; side += 2) {
                    double z = ((side < 0 ? low : high) - at.means()[j]) / sd;
                    // Far out in the tail the density over the probability is |z|, and the logarithms have no digits
                    // left.
                    double ratio = Double.isInfinite(z)
                            ? 0
                            : Math.min(
                                    Math.abs(z) + 1e8 / (1 + z * z),
                                    StrictMath.exp(-z * z / 2 - LOG_ROOT_TWO_PI - scores[j]));
                    by.mean()[j] -= side * ratio / sd;
                    by.variance()[j] -= ratio == 0 ? 0 : side * ratio * z / (2 * sd * sd);
                }
            }
            int width = settings.get(0).length;
            if (!at.functionals().arePoints()) {
                double[] gradients =
                        target.mean(process.mean()).slopes(settings).gradients();
                Arrays.setAll(gradients, i -> gradients[i] * by.mean()[i / width]);
                return new Slopes(scores, gradients);
            }
            double[] whole = process.gradient(at, by);
            int dimension = whole.length / scores.length;
            return new Slopes(
                    scores,
                    Vectors.flatten(IntStream.range(0, scores.length)
                            .mapToObj(
                                    j -> target.setting(Arrays.copyOfRange(whole, j * dimension, (j + 1) * dimension)))
                            .toList()));
        }
    }

    private double[] scores(Moments at) {
        return IntStream.range(0, at.size())
                .mapToDouble(j -> log(at.means()[j], at.variances()[j]))
                .toArray();
    }
}
