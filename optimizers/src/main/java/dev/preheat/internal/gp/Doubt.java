package dev.preheat.internal.gp;

import dev.preheat.internal.ScoreFunction;
import java.util.Arrays;
import java.util.List;

/**
 * The function perSd · σ + perVariance · σ² of a process's standard deviation σ. The square makes a large doubt count for
 * more sds than a small one: among many wild guesses, some are wrong by several.
 */
public record Doubt(GaussianProcess process, double perSd, double perVariance) implements ScoreFunction.Smooth {
    /** Rounds off the kink at a point that is known exactly, far below any difference that matters. */
    private static final double LEAST_VARIANCE = 1e-12;

    @Override
    public double[] scores(List<double[]> points) {
        return of(process.marginals(points).variances());
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        try (Moments at = process.at(points)) {
            double[] byVariance = Arrays.stream(at.variances())
                    .map(variance -> perSd / (2 * Math.sqrt(variance + LEAST_VARIANCE)) + perVariance)
                    .toArray();
            Sensitivity by = new Sensitivity(new double[at.size()], byVariance, List.of());
            return new Slopes(of(at.variances()), process.gradient(at, by));
        }
    }

    private double[] of(double[] variances) {
        return Arrays.stream(variances)
                .map(variance -> perSd * Math.sqrt(variance + LEAST_VARIANCE) + perVariance * variance)
                .toArray();
    }
}
