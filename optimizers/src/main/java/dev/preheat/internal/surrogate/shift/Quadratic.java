package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.gp.Features;
import java.util.List;

/**
 * The monomials of degree one and two in u = (x − centre) / radius, scaled so that their products sum to p + p², where
 * p = u · u′. Any smooth objective is a quadratic near its optimum, and a stationary kernel needs many rows to learn one.
 *
 * @param numbers the features that take part
 */
record Quadratic(int[] numbers, double[] centre, double radius) implements Features {
    /** Beyond this many features there are more products than rows to fit them, so only the squares are kept. */
    private static final int MOST_WITH_PRODUCTS = 36;

    private static final double ROOT_TWO = Math.sqrt(2);

    @Override
    public int rank() {
        int d = numbers.length;
        return d + (d <= MOST_WITH_PRODUCTS ? d * (d + 1) / 2 : d);
    }

    @Override
    public double[] at(List<double[]> points) {
        double[] columns = new double[(1 + rank()) * points.size()];
        int at = 0;
        for (double[] point : points) {
            double[] u = scaled(point);
            at++;
            for (int i = 0; i < u.length; i++) {
                columns[at++] = u[i];
                columns[at++] = u[i] * u[i];
                for (int j = firstPartner(i); j < i; j++) {
                    columns[at++] = ROOT_TWO * u[i] * u[j];
                }
            }
        }
        return columns;
    }

    @Override
    public double[] gradient(List<double[]> points, double[] weights) {
        double[] gradient = new double[centre.length * points.size()];
        int at = 0;
        for (int point = 0; point < points.size(); point++) {
            double[] u = scaled(points.get(point));
            double[] byU = new double[u.length];
            at++;
            for (int i = 0; i < u.length; i++) {
                byU[i] += weights[at++];
                byU[i] += 2 * u[i] * weights[at++];
                for (int j = firstPartner(i); j < i; j++) {
                    byU[i] += ROOT_TWO * u[j] * weights[at];
                    byU[j] += ROOT_TWO * u[i] * weights[at++];
                }
            }
            for (int i = 0; i < u.length; i++) {
                gradient[point * centre.length + numbers[i]] = byU[i] / radius;
            }
        }
        return gradient;
    }

    private int firstPartner(int i) {
        return numbers.length <= MOST_WITH_PRODUCTS ? 0 : i;
    }

    private double[] scaled(double[] point) {
        double[] u = new double[numbers.length];
        for (int i = 0; i < u.length; i++) {
            u[i] = (point[numbers[i]] - centre[numbers[i]]) / radius;
        }
        return u;
    }
}
