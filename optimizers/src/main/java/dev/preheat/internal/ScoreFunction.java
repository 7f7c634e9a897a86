package dev.preheat.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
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

        /** Returns {@code outer} of this function, given also its derivative. */
        default Smooth then(DoubleUnaryOperator outer, DoubleUnaryOperator derivative) {
            return of(points -> Arrays.stream(scores(points)).map(outer).toArray(), points -> {
                Slopes inner = slopes(points);
                int dimension = points.get(0).length;
                double[] gradients = new double[inner.gradients.length];
                Arrays.setAll(
                        gradients, i -> derivative.applyAsDouble(inner.scores[i / dimension]) * inner.gradients[i]);
                return new Slopes(Arrays.stream(inner.scores).map(outer).toArray(), gradients);
            });
        }

        /** Returns the product of both functions. */
        default Smooth times(Smooth other) {
            return of(points -> product(scores(points), other.scores(points)), points -> {
                Slopes a = slopes(points);
                Slopes b = other.slopes(points);
                return new Slopes(
                        product(a.scores, b.scores),
                        sum(product(a.gradients, b.scores), product(b.gradients, a.scores)));
            });
        }

        default Smooth times(double factor) {
            return then(score -> factor * score, score -> factor);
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

        /** Multiplies each point's entries by that point's factor. */
        private static double[] product(double[] entries, double[] factors) {
            double[] product = new double[entries.length];
            Arrays.setAll(product, i -> entries[i] * factors[i / (entries.length / factors.length)]);
            return product;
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
