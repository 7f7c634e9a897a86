package dev.preheat.internal;

import java.util.List;
import java.util.function.Function;

/** A function to maximize, evaluated a batch at a time. An acquisition gives its logarithm; −∞ is allowed. */
@FunctionalInterface
public interface ScoreFunction {
    double[] scores(List<double[]> points);

    /** A function that gradient ascent can climb. */
    interface Smooth extends ScoreFunction {
        Slopes slopes(List<double[]> points);

        /** Returns the sum of both functions. */
        default Smooth plus(Smooth other) {
            return of(points -> sum(scores(points), other.scores(points)), points -> {
                Slopes a = slopes(points);
                Slopes b = other.slopes(points);
                return new Slopes(sum(a.scores, b.scores), sum(a.gradients, b.gradients));
            });
        }

        static Smooth of(ScoreFunction scores, Function<List<double[]>, Slopes> slopes) {
            return new Smooth() {
                @Override
                public double[] scores(List<double[]> points) {
                    return scores.scores(points);
                }

                @Override
                public Slopes slopes(List<double[]> points) {
                    return slopes.apply(points);
                }
            };
        }

        private static double[] sum(double[] a, double[] b) {
            double[] sum = a.clone();
            Vectors.addTo(sum, 1, b);
            return sum;
        }
    }

    /** The scores of some points, and their gradients point after point. */
    record Slopes(double[] scores, double[] gradients) {}
}
