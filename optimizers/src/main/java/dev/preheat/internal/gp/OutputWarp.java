package dev.preheat.internal.gp;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Maps values to model units: (c(y) − centre) / scale. Below the knee, c(y) = knee − width · log(1 + (knee − y) /
 * width), which keeps a few very bad results from dominating the fit; above it, c(y) = y.
 *
 * @param knee −∞ for no compression
 */
public record OutputWarp(double centre, double scale, double knee, double width) {
    /** Returns the linear map that gives the values mean 0 and variance 1. */
    public static OutputWarp standardizing(double[] values) {
        return standardizing(values, Double.NEGATIVE_INFINITY, 1);
    }

    /** Returns a map that compresses the bad values, unless half of all values tie for best. */
    static Optional<OutputWarp> compressing(double[] values) {
        double width = Ranks.quantile(values, 1) - Ranks.quantile(values, 0.5);
        return width > 0 ? Optional.of(standardizing(values, Ranks.quantile(values, 0.9), width)) : Optional.empty();
    }

    private static OutputWarp standardizing(double[] values, double knee, double width) {
        double[] compressed = Arrays.stream(values)
                .map(new OutputWarp(0, 1, knee, width)::apply)
                .toArray();
        double centre = Arrays.stream(compressed).average().orElse(0);
        double sd = Math.sqrt(Arrays.stream(compressed)
                .map(y -> (y - centre) * (y - centre))
                .average()
                .orElse(0));
        // Values that differ only by rounding have no scale of their own.
        boolean constant = sd <= 4 * Math.ulp(centre);
        return new OutputWarp(centre, !constant ? sd : centre == 0 ? 1 : Math.abs(centre) / 10, knee, width);
    }

    public double apply(double y) {
        return ((y >= knee ? y : knee - width * StrictMath.log1p((knee - y) / width)) - centre) / scale;
    }

    /** Returns the derivative of {@link #apply}. */
    public double slope(double y) {
        return (y >= knee ? 1 : width / (width + knee - y)) / scale;
    }

    /** Returns the value that {@link #apply} maps to {@code z}. */
    public double invert(double z) {
        double c = centre + scale * z;
        // The cap only keeps a wild guess finite: e¹⁰⁰ widths below the knee is bad enough.
        return c >= knee ? c : knee - width * StrictMath.expm1(Math.min(100, (knee - c) / width));
    }

    /** Returns the moments, in the values' units, of normal beliefs in model units. */
    public Marginals invert(Marginals model) {
        int n = model.means().length;
        if (knee == Double.NEGATIVE_INFINITY) {
            return new Marginals(
                    Arrays.stream(model.means()).map(this::invert).toArray(),
                    Vectors.times(scale * scale, model.variances()));
        }
        Marginals result = new Marginals(new double[n], new double[n]);
        for (int i = 0; i < n; i++) {
            double mean = model.means()[i];
            double reach = Math.sqrt(2 * model.variances()[i]);
            double median = invert(mean);
            double shift = Hermite.RULE.integrate(t -> invert(mean + reach * t) - median) / Math.sqrt(Math.PI);
            result.means()[i] = median + shift;
            result.variances()[i] = Hermite.RULE.integrate(
                            t -> StrictMath.pow(invert(mean + reach * t) - median - shift, 2))
                    / Math.sqrt(Math.PI);
        }
        return result;
    }

    /** Holds the quadrature rule, which is computed only if needed. */
    private static final class Hermite {
        static final GaussIntegrator RULE = new GaussIntegratorFactory().hermite(20);
    }
}
