package dev.preheat.internal.model;

import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Features;
import dev.preheat.internal.gp.MeanFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The features √wᵢ (μᵢ − μ̄) of a mixture's means μᵢ, whose products are the covariance between its components. */
final class Disagreement implements Features {
    private final Features means;
    private final double[] weights;

    Disagreement(List<MeanFunction> means, double[] weights) {
        List<MeanFunction> column = new ArrayList<>(means);
        column.add(0, MeanFunction.constant(means.get(0).engine(), 0));
        this.means = Features.of(column);
        this.weights = Vectors.concat(new double[1], weights);
    }

    @Override
    public int rank() {
        return means.rank();
    }

    @Override
    public double[] at(List<double[]> points) {
        double[] columns = means.at(points);
        for (int from = 0; from < columns.length; from += weights.length) {
            double average = Vectors.dot(weights, Arrays.copyOfRange(columns, from, from + weights.length));
            for (int i = 0; i < weights.length; i++) {
                columns[from + i] = Math.sqrt(weights[i]) * (columns[from + i] - average);
            }
        }
        return columns;
    }

    @Override
    public double[] gradient(List<double[]> points, double[] byFeatures) {
        double[] byMeans = new double[byFeatures.length];
        Arrays.setAll(byMeans, i -> Math.sqrt(weights[i % weights.length]) * byFeatures[i]);
        for (int from = 0; from < byMeans.length; from += weights.length) {
            double total = Vectors.sum(Arrays.copyOfRange(byMeans, from, from + weights.length));
            for (int i = 0; i < weights.length; i++) {
                byMeans[from + i] -= weights[i] * total;
            }
        }
        return means.gradient(points, byMeans);
    }
}
