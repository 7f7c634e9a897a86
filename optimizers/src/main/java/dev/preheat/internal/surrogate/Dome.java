package dev.preheat.internal.surrogate;

import dev.preheat.internal.gp.Features;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Encoding;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A constant, a slope and a curvature along each number, for values of variance 1. Bounds are usually set around the good
 * region, so the curvatures are expected to point down, and to be alike.
 *
 * <p>Legend: u is a number's feature, scaled to mean 0 and variance 1 over its range, and q = (u² − 1) / √d for d numbers.
 * A column holds the mean, the constant, the sum of all q, and then u / √d and q for each number, each times its weight.
 *
 * @param numbers the features that are not part of a choice
 */
record Dome(int dimension, int[] numbers) implements Features {
    private static final int HEADER = 3;
    private static final double ROOT_TWELVE = Math.sqrt(12);

    /** The curvature that all numbers share has this mean and sd, so a bowl is not ruled out. */
    private static final double EXPECTED = -0.4;

    private static final double SHARED = 0.4;

    /** The sd of each number's own curvature. */
    private static final double OWN = 0.3;

    private static final double SLOPE = 0.7;
    private static final double CONSTANT = 2;

    static Dome of(Domain domain) {
        Encoding encoding = domain.encoding();
        return new Dome(
                encoding.dimension(),
                IntStream.range(0, encoding.dimension())
                        .filter(feature -> !encoding.isChoice(encoding.owner(feature)))
                        .toArray());
    }

    @Override
    public int rank() {
        return HEADER - 1 + 2 * numbers.length;
    }

    @Override
    public double[] at(List<double[]> points) {
        double root = Math.sqrt(numbers.length);
        double[] columns = new double[(1 + rank()) * points.size()];
        for (int j = 0; j < points.size(); j++) {
            int at = j * (1 + rank());
            columns[at + 1] = CONSTANT;
            for (int i = 0; i < numbers.length; i++) {
                double u = ROOT_TWELVE * (points.get(j)[numbers[i]] - 0.5);
                double q = (u * u - 1) / root;
                columns[at] += EXPECTED * q;
                columns[at + 2] += SHARED * q;
                columns[at + HEADER + 2 * i] = SLOPE * u / root;
                columns[at + HEADER + 2 * i + 1] = OWN * q;
            }
        }
        return columns;
    }

    @Override
    public double[] gradient(List<double[]> points, double[] weights) {
        double root = Math.sqrt(numbers.length);
        double[] gradient = new double[dimension * points.size()];
        for (int j = 0; j < points.size(); j++) {
            int at = j * (1 + rank());
            for (int i = 0; i < numbers.length; i++) {
                double u = ROOT_TWELVE * (points.get(j)[numbers[i]] - 0.5);
                double byQ = EXPECTED * weights[at] + SHARED * weights[at + 2] + OWN * weights[at + HEADER + 2 * i + 1];
                gradient[j * dimension + numbers[i]] =
                        ROOT_TWELVE * (SLOPE * weights[at + HEADER + 2 * i] + 2 * u * byQ) / root;
            }
        }
        return gradient;
    }
}
