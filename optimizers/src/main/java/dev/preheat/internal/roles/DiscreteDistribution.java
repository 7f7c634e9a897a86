package dev.preheat.internal.roles;

import dev.preheat.internal.Vectors;
import java.util.Arrays;

/**
 * A distribution on finitely many numbers, whose integrals are sums. Up to {@link #NODES} values are summed exactly.
 * More are merged into bins, each with two nodes that keep its mass and first three moments. The error is then below
 * (bin width / ℓ)⁴ / 250, which is 2·10⁻⁶ for a lengthscale ℓ of a tenth of the range.
 */
final class DiscreteDistribution implements InputDistribution {
    private static final int NODES = 128;

    /** The Gaussian is below 10⁻¹⁷ at this many lengthscales. */
    private static final double REACH = 9;

    private final double[] values;
    private final double[] cumulative;
    private final double[] nodes;
    private final double[] weights;

    /** Takes ascending values, and masses in proportion to their probabilities. */
    DiscreteDistribution(double[] values, double[] masses) {
        this.values = values;
        double[] shares = Vectors.times(1 / Vectors.sum(masses), masses);
        cumulative = shares.clone();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        boolean exact = values.length <= NODES;
        nodes = exact ? values : new double[NODES];
        weights = exact ? shares : new double[NODES];
        double width = (values[values.length - 1] - values[0]) / (NODES / 2.0);
        for (int node = 0, from = 0; !exact && node < NODES; node += 2) {
            double limit = node + 2 == NODES ? Double.POSITIVE_INFINITY : values[0] + (node / 2.0 + 1) * width;
            int to = from;
            while (to < values.length && values[to] < limit) {
                to++;
            }
            merge(Arrays.copyOfRange(values, from, to), Arrays.copyOfRange(shares, from, to), node);
            from = to;
        }
    }

    @Override
    public double overlap(double[] features, int at, double lengthscale) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            double distance = nodes[i] - features[at];
            if (Math.abs(distance) < REACH * lengthscale) {
                sum += weights[i] * InputDistribution.gaussian(distance, lengthscale);
            }
        }
        return sum;
    }

    @Override
    public double overlapSlope(double[] features, int at, double lengthscale) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            double distance = nodes[i] - features[at];
            if (Math.abs(distance) < REACH * lengthscale) {
                sum += weights[i] * distance * InputDistribution.gaussian(distance, lengthscale);
            }
        }
        return sum / (lengthscale * lengthscale);
    }

    @Override
    public double selfOverlap(double lengthscale) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            sum += weights[i] * overlap(nodes, i, lengthscale);
        }
        return sum;
    }

    @Override
    public void quantile(double share, double[] features, int at) {
        int found = Arrays.binarySearch(cumulative, share);
        features[at] = values[Math.min(values.length - 1, found < 0 ? -found - 1 : found)];
    }

    @Override
    public double sd() {
        return Math.sqrt(moment(nodes, weights, Vectors.dot(nodes, weights), 2));
    }

    /** Sets two nodes to the two-point Gauss rule of one bin. */
    private void merge(double[] inside, double[] shares, int node) {
        double mass = Vectors.sum(shares);
        if (mass == 0) {
            return;
        }
        double mean = Vectors.dot(inside, shares) / mass;
        double variance = moment(inside, shares, mean, 2) / mass;
        double shift = variance == 0 ? 0 : moment(inside, shares, mean, 3) / mass / variance / 2;
        double reach = Math.sqrt(variance + shift * shift);
        nodes[node] = mean + shift - reach;
        nodes[node + 1] = mean + shift + reach;
        weights[node] = reach == 0 ? mass : mass * (reach + shift) / (2 * reach);
        weights[node + 1] = mass - weights[node];
    }

    private static double moment(double[] points, double[] masses, double centre, int order) {
        double sum = 0;
        for (int i = 0; i < points.length; i++) {
            sum += masses[i] * Math.pow(points[i] - centre, order);
        }
        return sum;
    }
}
