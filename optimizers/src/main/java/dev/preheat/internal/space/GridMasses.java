package dev.preheat.internal.space;

import dev.preheat.Distribution;
import dev.preheat.Parameter;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;

/**
 * The distribution of an environment or context parameter that is stepped, ordinal or fixed. Each cell has the
 * probability of all that is nearest to it. Without a distribution, the cells are equally likely.
 */
public record GridMasses(double[] cells, double[] masses) {
    /** A finer grid is integrated as if it had no step. */
    private static final int MOST_CELLS = 8192;

    /** The least probability between the bounds, below which the distribution was meant for other ones. */
    private static final double LEAST_INSIDE = 0.01;

    /**
     * Returns the masses; nothing for any other parameter.
     *
     * @throws IllegalArgumentException if the distribution lies outside the bounds
     */
    public static Optional<GridMasses> of(Parameter parameter) {
        ValueSet values = ValueSet.of(parameter);
        boolean narrowed = parameter.step().isPresent() || parameter.isOrdinal() || parameter.isFixed();
        if (!narrowed || values.grid().count() > MOST_CELLS) {
            return Optional.empty();
        }
        double[] cells = LongStream.range(0, values.grid().count())
                .mapToDouble(values.grid()::at)
                .toArray();
        double[] masses = new double[cells.length];
        if (parameter.distribution().isEmpty() || cells.length == 1) {
            Arrays.fill(masses, 1);
            return Optional.of(new GridMasses(cells, masses));
        }
        DoubleUnaryOperator below = cumulative(parameter.distribution().get());
        if (below.applyAsDouble(values.high()) < LEAST_INSIDE
                || below.applyAsDouble(Math.nextDown(values.low())) > 1 - LEAST_INSIDE) {
            throw new IllegalArgumentException(
                    "parameter \"" + parameter.name() + "\" has a distribution that lies outside its bounds");
        }
        double before = 0;
        for (int i = 0; i < cells.length; i++) {
            double through = i + 1 == cells.length ? 1 : below.applyAsDouble((cells[i] + cells[i + 1]) / 2);
            masses[i] = through - before;
            before = through;
        }
        return Optional.of(new GridMasses(cells, masses));
    }

    private static DoubleUnaryOperator cumulative(Distribution distribution) {
        if (distribution instanceof Distribution.Normal normal) {
            return NormalDistribution.of(normal.mean(), normal.sd())::cumulativeProbability;
        }
        if (distribution instanceof Distribution.Uniform uniform) {
            return UniformContinuousDistribution.of(uniform.min(), uniform.max())::cumulativeProbability;
        }
        if (distribution instanceof Distribution.Poisson poisson) {
            PoissonDistribution counts = PoissonDistribution.of(poisson.rate());
            return x -> counts.cumulativeProbability((int) Math.floor(x));
        }
        double[] samples = ((Distribution.Samples) distribution)
                .values().stream().mapToDouble(value -> value).toArray();
        return x -> (double) Arrays.stream(samples).filter(value -> value <= x).count() / samples.length;
    }
}
