package dev.preheat.internal.roles;

import dev.preheat.Distribution;
import dev.preheat.Parameter;
import dev.preheat.internal.space.Encoding;
import dev.preheat.internal.space.GridMasses;
import dev.preheat.internal.space.ValueSet;
import java.util.Arrays;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/** Turns a parameter's {@link Distribution} into an {@link InputDistribution}: a closed form where one exists, and otherwise atoms. */
final class InputDistributions {
    /** Cells this fine shift an integral by about 10⁻⁷ for a lengthscale of a tenth of the range. */
    private static final int CELLS = 8192;

    /** A normal distribution has 10⁻¹² of its mass beyond this many standard deviations. */
    private static final double REACH = 7;

    /** A log scale has no place for zero or less; this much mass there may be left out. */
    private static final double NEGLIGIBLE = 1e-4;

    private final Parameter parameter;
    private final DoubleUnaryOperator feature;
    private final boolean whole;

    private InputDistributions(Parameter parameter, DoubleUnaryOperator feature) {
        this.parameter = parameter;
        this.feature = feature;
        whole = ValueSet.of(parameter).isWhole();
    }

    /**
     * Returns the distribution of parameter {@code p}.
     *
     * @throws IllegalArgumentException if the distribution does not suit the parameter
     */
    static InputDistribution of(Parameter parameter, Encoding encoding, int p) {
        if (encoding.isChoice(p)) {
            return new InputDistribution.Choice(parameter.values().size());
        }
        GridMasses onGrid = GridMasses.of(parameter).orElse(null);
        if (onGrid != null) {
            return new DiscreteDistribution(
                    Arrays.stream(onGrid.cells())
                            .map(cell -> encoding.unit(p, cell))
                            .toArray(),
                    onGrid.masses());
        }
        InputDistributions distributions = new InputDistributions(parameter, value -> encoding.unit(p, value));
        InputDistribution distribution =
                parameter.distribution().map(distributions::given).orElseGet(distributions::flat);
        double[] range = new double[2];
        distribution.quantile(0.01, range, 0);
        distribution.quantile(0.99, range, 1);
        distributions.require(range[0] <= 1 && range[1] >= 0, "has a distribution that lies outside its bounds");
        return distribution;
    }

    /** Uniform between the bounds, on the parameter's scale. */
    private InputDistribution flat() {
        return whole ? binned(parameter.min(), parameter.max(), true, feature) : new InputDistribution.Uniform(0, 1);
    }

    private InputDistribution given(Distribution distribution) {
        if (distribution instanceof Distribution.Normal normal) {
            return normal(normal.mean(), normal.sd());
        }
        if (distribution instanceof Distribution.Uniform uniform) {
            return uniform(uniform.min(), uniform.max());
        }
        if (distribution instanceof Distribution.Poisson poisson) {
            return poisson(poisson.rate());
        }
        TreeMap<Double, Double> counts = new TreeMap<>();
        for (double value : ((Distribution.Samples) distribution).values()) {
            requirePositive(value > 0);
            require(!whole || value == Math.rint(value), "is an integer, but one of its samples is " + value);
            counts.merge(feature.applyAsDouble(value), 1.0, Double::sum);
        }
        return new DiscreteDistribution(
                counts.keySet().stream().mapToDouble(value -> value).toArray(),
                counts.values().stream().mapToDouble(count -> count).toArray());
    }

    private InputDistribution normal(double mean, double sd) {
        if (!whole && !parameter.isLog()) {
            return new InputDistribution.Normal(feature.applyAsDouble(mean), sd / (parameter.max() - parameter.min()));
        }
        NormalDistribution normal = NormalDistribution.of(mean, sd);
        double least = whole ? 1 : mean / 1000;
        requirePositive(mean > 0 && normal.cumulativeProbability(whole ? 0.5 : least) < NEGLIGIBLE);
        double from = parameter.isLog() ? Math.max(least, mean - REACH * sd) : mean - REACH * sd;
        double to = mean + REACH * sd;
        return binned(
                whole ? Math.floor(from) : from, whole ? Math.ceil(to) : to, whole, normal::cumulativeProbability);
    }

    private InputDistribution uniform(double min, double max) {
        requirePositive(min > 0);
        if (whole) {
            require(Math.ceil(min) <= max, "is an integer, but its distribution holds no whole number");
            return binned(Math.ceil(min), Math.floor(max), true, value -> value);
        }
        return parameter.isLog()
                ? binned(min, max, false, value -> value)
                : new InputDistribution.Uniform(feature.applyAsDouble(min), feature.applyAsDouble(max));
    }

    private InputDistribution poisson(double rate) {
        PoissonDistribution poisson = PoissonDistribution.of(rate);
        requirePositive(poisson.probability(0) < NEGLIGIBLE);
        // The added steps cover the long right tail at small rates.
        return binned(
                Math.max(parameter.isLog() ? 1 : 0, Math.floor(rate - REACH * Math.sqrt(rate))),
                Math.ceil(rate + REACH * Math.sqrt(rate)) + 8,
                true,
                value -> poisson.cumulativeProbability((int) Math.floor(value)));
    }

    /**
     * Cuts a range into cells, and puts each cell's mass at its middle.
     *
     * @param counts whether only whole numbers occur, each standing for all that rounds to it
     * @param below rises by the mass of a cell across it, in any unit
     */
    private InputDistribution binned(double from, double to, boolean counts, DoubleUnaryOperator below) {
        double margin = counts ? 0.5 : 0;
        double low = from - margin;
        double high = to + margin;
        boolean each = counts && high - low <= CELLS;
        double[] edges = new double[each ? (int) (high - low) + 1 : CELLS + 1];
        for (int i = 0; i < edges.length; i++) {
            double share = (double) i / CELLS;
            double edge = parameter.isLog() ? low * Math.pow(high / low, share) : low + share * (high - low);
            edges[i] = each ? low + i : counts ? Math.floor(edge) + 0.5 : edge;
        }
        double[] cuts = Arrays.stream(edges).distinct().toArray();
        double[] heights = Arrays.stream(cuts).map(below).toArray();
        double[] values = new double[cuts.length - 1];
        double[] masses = new double[values.length];
        Arrays.setAll(values, i -> feature.applyAsDouble((cuts[i] + cuts[i + 1]) / 2));
        Arrays.setAll(masses, i -> Math.max(0, heights[i + 1] - heights[i]));
        return new DiscreteDistribution(values, masses);
    }

    private void requirePositive(boolean positive) {
        require(positive || !parameter.isLog(), "has a log scale, so its distribution must stay above zero");
    }

    private void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalArgumentException("parameter \"" + parameter.name() + "\" " + complaint);
        }
    }
}
