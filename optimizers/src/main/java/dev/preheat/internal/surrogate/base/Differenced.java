package dev.preheat.internal.surrogate.base;

import dev.preheat.internal.ScoreFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gives an objective gradients by forward differences, all in one batch. For an average over many models that costs
 * about what their exact gradients would, since each call to a model is dearer than each point in it.
 */
public record Differenced(ScoreFunction objective) implements ScoreFunction.Smooth {
    /** Scores are good to about 10⁻¹⁰, and this step balances their rounding against their curvature. */
    private static final double STEP = 1e-5;

    @Override
    public double[] scores(List<double[]> points) {
        return objective.scores(points);
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        int dimension = points.get(0).length;
        List<double[]> batch = new ArrayList<>(points);
        for (double[] point : points) {
            for (int f = 0; f < dimension; f++) {
                double[] moved = point.clone();
                moved[f] += STEP;
                batch.add(moved);
            }
        }
        double[] scores = objective.scores(batch);
        double[] gradients = new double[points.size() * dimension];
        Arrays.setAll(gradients, i -> (scores[points.size() + i] - scores[i / dimension]) / STEP);
        return new Slopes(Arrays.copyOf(scores, points.size()), gradients);
    }
}
