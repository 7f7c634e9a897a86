package dev.preheat.internal.gp;

import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A mean m(x) and features φ(x), computed in any way. At each point they are one column: m, then the features. */
public interface Features {
    /** Returns the number of features, which may be zero. */
    int rank();

    /** Returns the columns of one or more points, one after another. */
    double[] at(List<double[]> points);

    /**
     * Returns the gradient of each point's column times its weights, point after point. It is zero for steps, such as
     * those of trees.
     *
     * @param weights laid out like the columns
     */
    double[] gradient(List<double[]> points, double[] weights);

    /** Returns the function that is the column times some coefficients, with its gradients. */
    default ScoreFunction.Slopes slopes(List<double[]> points, double[] coefficients) {
        return new ScoreFunction.Slopes(
                scores(points, coefficients),
                gradient(points, Vectors.flatten(Collections.nCopies(points.size(), coefficients))));
    }

    /** Returns each point's column times some coefficients. */
    default double[] scores(List<double[]> points, double[] coefficients) {
        double[] columns = at(points);
        double[] scores = new double[points.size()];
        for (int j = 0, at = 0; j < scores.length; j++) {
            for (double coefficient : coefficients) {
                scores[j] += coefficient * columns[at++];
            }
        }
        return scores;
    }

    /** Returns the first function as the mean, and the others as the features. */
    static Features of(List<? extends ScoreFunction.Smooth> functions) {
        int height = functions.size();
        return new Features() {
            @Override
            public int rank() {
                return height - 1;
            }

            @Override
            public double[] at(List<double[]> points) {
                List<double[]> rows = functions.stream()
                        .map(function -> function.scores(points))
                        .toList();
                double[] columns = new double[height * points.size()];
                Arrays.setAll(columns, i -> rows.get(i % height)[i / height]);
                return columns;
            }

            @Override
            public double[] gradient(List<double[]> points, double[] weights) {
                int dimension = points.get(0).length;
                double[] gradient = new double[dimension * points.size()];
                for (int row = 0; row < height; row++) {
                    double[] own = functions.get(row).slopes(points).gradients();
                    for (int i = 0; i < own.length; i++) {
                        gradient[i] += weights[i / dimension * height + row] * own[i];
                    }
                }
                return gradient;
            }

            /** A function's slopes include its values, so nested functions are evaluated once, whatever their depth. */
            @Override
            public ScoreFunction.Slopes slopes(List<double[]> points, double[] coefficients) {
                double[] scores = new double[points.size()];
                double[] gradients = new double[points.get(0).length * points.size()];
                for (int row = 0; row < height; row++) {
                    ScoreFunction.Slopes own = functions.get(row).slopes(points);
                    Vectors.addTo(scores, coefficients[row], own.scores());
                    Vectors.addTo(gradients, coefficients[row], own.gradients());
                }
                return new ScoreFunction.Slopes(scores, gradients);
            }
        };
    }
}
