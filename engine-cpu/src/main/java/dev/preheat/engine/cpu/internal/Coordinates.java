package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Inputs;

/**
 * A few hundred consecutive points, laid out for {@link Loops} and small enough to stay in the first-level cache while
 * other points are compared with them one by one. One thread's working space.
 */
final class Coordinates {
    static final int MOST = 256;

    final Loops loops;

    /** How long an array with an entry for each point has to be. */
    final int room;

    private final Inputs all;
    private final double[][] x;
    private final double[] point;

    /** Prepares to compare {@code rows} of some points, up to {@link #MOST} at a time, with {@code columns} others. */
    Coordinates(Inputs all, int rows, int columns) {
        this.all = all;
        room = roundUp(Math.min(rows, MOST));
        loops = Vectorization.loops(room, (long) rows * columns);
        x = new double[all.dimension()][];
        for (int d = 0; d < x.length; d++) {
            x[d] = new double[room];
        }
        point = new double[all.dimension()];
    }

    void load(int first, int count) {
        double[] coordinates = all.coordinates();
        for (int d = 0; d < x.length; d++) {
            double[] to = x[d];
            for (int i = 0, at = first * x.length + d; i < count; i++, at += x.length) {
                to[i] = coordinates[at];
            }
        }
    }

    /** Makes point j of b the one to compare with. */
    void aim(Inputs b, int j) {
        System.arraycopy(b.coordinates(), j * point.length, point, 0, point.length);
    }

    void squaredDistances(double[] scales, double[] out, int from, int to) {
        loops.squaredDistances(x, point, scales, out, from, to);
    }

    /** Adds Σᵢ slopes[i] · ∂r²ᵢ/∂b to the gradient of b, which is point j; ∂r²/∂bₖ = 2 (bₖ − aₖ)/ℓₖ². */
    void addGradient(double[] slopes, double[] scales, int from, int to, double[] gradients, int j) {
        for (int d = 0; d < x.length; d++) {
            gradients[j * x.length + d] -= 2 * loops.moment(slopes, x[d], point[d], from, to) * scales[d] * scales[d];
        }
    }

    /** Returns the reciprocals, kept finite so that a distance of zero stays zero. */
    static double[] scales(double[] lengthscales) {
        double[] scales = new double[lengthscales.length];
        for (int d = 0; d < scales.length; d++) {
            scales[d] = Math.min(1 / lengthscales[d], Double.MAX_VALUE);
        }
        return scales;
    }

    /** Adds up entries between multiples of {@link Loops#LANES}, as four sums so that no addition waits for the last. */
    static double sum(double[] values, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int i = from; i < to; i += 4) {
            s0 += values[i];
            s1 += values[i + 1];
            s2 += values[i + 2];
            s3 += values[i + 3];
        }
        return (s0 + s1) + (s2 + s3);
    }

    static int roundDown(int index) {
        return index & -Loops.LANES;
    }

    static int roundUp(int index) {
        return roundDown(index + Loops.LANES - 1);
    }
}
