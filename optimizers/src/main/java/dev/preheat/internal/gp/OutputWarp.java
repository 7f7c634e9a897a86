package dev.preheat.internal.gp;

import dev.preheat.internal.Ranks;
import java.util.Arrays;
import java.util.Optional;

/**
 * Maps values to model units: (c(y) − centre) / scale. Below the knee, c(y) = knee − width · log(1 + (knee − y) /
 * width), which keeps a few very bad results from dominating the fit; above it, c(y) = y.
 *
 * @param knee −∞ for no compression
 */
public record OutputWarp(double centre, double scale, double knee, double width) implements Warp {
    /** Returns the map that only shifts and divides. */
    public static OutputWarp linear(double centre, double scale) {
        return new OutputWarp(centre, scale, Double.NEGATIVE_INFINITY, 1);
    }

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

    @Override
    public boolean isLinear() {
        return knee == Double.NEGATIVE_INFINITY;
    }

    @Override
    public double apply(double y) {
        return ((y >= knee ? y : knee - width * StrictMath.log1p((knee - y) / width)) - centre) / scale;
    }

    @Override
    public double slope(double y) {
        return (y >= knee ? 1 : width / (width + knee - y)) / scale;
    }

    @Override
    public double invert(double z) {
        double c = centre + scale * z;
        // The cap only keeps a wild guess finite: e¹⁰⁰ widths below the knee is bad enough.
        return c >= knee ? c : knee - width * StrictMath.expm1(Math.min(100, (knee - c) / width));
    }
}
