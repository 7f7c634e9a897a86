package dev.preheat.internal.acquisition;

import dev.preheat.engine.Matrix;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.Discretization.Slice;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.target.InContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The logarithm of LEVI, the local expected value of information: how much one noisy result is expected to raise the
 * best posterior mean in its own context, times the density of that context.
 *
 * <p>A result also informs nearby contexts, so the density is smoothed with the kernel. That gives recorded and finite
 * contexts a density too, and halves the weight at the edge of the range, where half of what is learned is of no use.
 *
 * @param noise the variance of the result, in model units
 */
record LocalValue(Roles roles, GaussianProcess posterior, double noise) {
    /** Smoothing over more than this share of a distribution's standard deviation would hide its shape. */
    private static final double MOST_SMOOTHING = 0.4;

    /** A point and its value. */
    record Scored(double[] point, double score) {}

    /** Returns the value of each point of each slice, from one call of the engine. */
    List<double[]> of(List<Slice> slices) {
        int size =
                slices.stream().mapToInt(slice -> slice.points().size()).max().orElseThrow();
        List<double[]> means = new ArrayList<>();
        List<double[]> variances = new ArrayList<>();
        try (Matrix slopes = posterior.engine().zeros(size, size * slices.size())) {
            for (Slice slice : slices) {
                // Slices must be of one size, and a repeated alternative changes nothing.
                List<double[]> padded = IntStream.range(0, size)
                        .mapToObj(i -> slice.points().get(i % slice.points().size()))
                        .toList();
                try (Moments sites = posterior.at(padded);
                        Matrix covariance = posterior.covariance(sites, sites)) {
                    slopes.setBlock(0, size * means.size(), covariance);
                    means.add(sites.means());
                    variances.add(sites.variances());
                }
            }
            double[] scales = Arrays.stream(Vectors.flatten(variances))
                    .map(variance -> 1 / Math.sqrt(variance + noise))
                    .toArray();
            double[] gains = posterior.engine().logKnowledgeGradient(Vectors.flatten(means), slopes, scales);
            List<double[]> values = new ArrayList<>();
            for (Slice slice : slices) {
                double density = logDensity(slice.points().get(0));
                int first = size * values.size();
                values.add(Arrays.stream(gains, first, first + slice.points().size())
                        .map(gain -> gain + density)
                        .toArray());
            }
            return values;
        }
    }

    /**
     * Returns the value of each point of a slice under limits: its expected improvement on the best one that very likely
     * keeps them, times the probability that it does too. A knowledge gradient would see no value in settling a limit.
     */
    double[] within(Slice slice, ScoreFunction logFeasibility) {
        Marginals beliefs = posterior.marginals(slice.points());
        double[] values = logFeasibility.scores(slice.points());
        double incumbent = IntStream.range(0, values.length)
                .filter(i -> values[i] >= Math.log(Limits.SURE))
                .mapToDouble(i -> beliefs.means()[i])
                .max()
                .orElse(Ranks.quantile(beliefs.means(), 1) - ExpectedImprovement.FAR_BELOW);
        double density = logDensity(slice.points().get(0));
        Arrays.setAll(
                values,
                i -> values[i]
                        + density
                        + ExpectedImprovement.log(beliefs.means()[i], beliefs.variances()[i], incumbent));
        return values;
    }

    /** Climbs from a point of a slice to a better setting in the same context. */
    Scored climb(Slice slice, double[] start, Effort effort, UniformRandomProvider random) {
        try (Moments sites = posterior.at(slice.points())) {
            ScoreFunction gain =
                    new InContext(roles, start).restrict(new KnowledgeGradient(posterior, sites, noise, true));
            double[] setting = Search.over(slice.legal(), random)
                    .maximize(gain, List.of(roles.setting(start)), effort)
                    .orElseThrow();
            return new Scored(roles.join(setting, start), gain.scores(List.of(setting))[0] + logDensity(start));
        }
    }

    /** Returns the logarithm of the smoothed density of a point's context, up to a constant. */
    double logDensity(double[] point) {
        double[] lengthscales = Objects.requireNonNull(posterior.kernel()).lengthscales();
        double sum = 0;
        for (Roles.Given given : roles.givens()) {
            double sd = given.distribution().sd();
            double width = Math.min(lengthscales[given.feature()], sd > 0 ? MOST_SMOOTHING * sd : 1);
            sum += Math.log(given.distribution().overlap(point, given.feature(), width));
        }
        return sum;
    }
}
