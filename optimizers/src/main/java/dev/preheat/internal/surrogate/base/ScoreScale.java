package dev.preheat.internal.surrogate.base;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Warp;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * Turns one task's values into scores that compare across tasks. The better half keeps its shape, since that is where
 * the optimum is decided. The worse half is compressed logarithmically, so that a few disasters do not set the scale.
 * The scores have mean 0 and variance 1.
 *
 * @param worst the lowest value; below it the inverse goes on along its tangent, so that guesses stay moderate
 */
public record ScoreScale(OutputWarp warp, double worst) implements Warp {
    /** Returns the scale that only shifts and divides. */
    public static ScoreScale linear(double centre, double unit) {
        return new ScoreScale(OutputWarp.linear(centre, unit), centre);
    }

    /**
     * Returns the scale of one or more values. It is linear if the setup adds up values.
     *
     * @param leastWidth values this far below the median, or as far as the best is above it, begin to be compressed
     */
    public static ScoreScale of(Setup setup, double[] values, double leastWidth) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int n = sorted.length;
        if (Ranks.allTie(sorted) || setup.addsValues()) {
            return new ScoreScale(OutputWarp.standardizing(sorted), sorted[0]);
        }
        double median = (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
        double width = Math.max(sorted[n - 1] - median, leastWidth);
        width = width > 64 * Math.ulp(median) + 1e-150 ? width : sorted[n - 1] - sorted[0];
        OutputWarp compression = new OutputWarp(0, 1, median, width);
        Arrays.setAll(sorted, i -> compression.apply(sorted[i]));
        OutputWarp standard = OutputWarp.standardizing(sorted);
        return new ScoreScale(
                new OutputWarp(standard.centre(), standard.scale(), median, width),
                Arrays.stream(values).min().orElseThrow());
    }

    /** Returns the value of one score among the better half. */
    public double unit() {
        return warp.scale();
    }

    /** Returns the samples with scores for values, and variances to match. Those not known become {@code noise}. */
    public Samples apply(Samples samples, OptionalDouble noise) {
        double[] scores = new double[samples.size()];
        double[] variances = new double[scores.length];
        for (int i = 0; i < scores.length; i++) {
            double slope = warp.slope(samples.values()[i]);
            double variance = samples.variances()[i];
            scores[i] = warp.apply(samples.values()[i]);
            // Noise a million times the spread says nothing, and more could overflow.
            variances[i] =
                    Math.min(1e12, (Double.isNaN(variance) ? noise.orElse(Double.NaN) : variance) * slope * slope);
        }
        return new Samples(samples.dimension(), samples.coordinates(), scores, variances);
    }

    @Override
    public double apply(double value) {
        return value >= worst ? warp.apply(value) : warp.apply(worst) + (value - worst) * warp.slope(worst);
    }

    @Override
    public double slope(double value) {
        return warp.slope(Math.max(worst, value));
    }

    @Override
    public double invert(double score) {
        double lowest = warp.apply(worst);
        return score >= lowest ? warp.invert(score) : worst + (score - lowest) / warp.slope(worst);
    }

    @Override
    public boolean isLinear() {
        return warp.isLinear();
    }
}
