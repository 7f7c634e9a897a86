package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Kernel;
import dev.preheat.internal.Vectors;
import java.util.List;

/**
 * How a task differs from the shape beyond its pose. Its offset, scale and shift may each vary from place to place, which
 * to first order gives the covariance
 *
 * <pre>
 * offset · ρ + scale · h h′ ρ + bend · (∇g · ∇g′)(z · z′) / d
 * </pre>
 *
 * where ρ is a Matérn correlation and z the lever. The last two vanish at the peak. So tasks can differ greatly on steep
 * walls and still agree where it matters, which a stationary kernel cannot say. Each result also has noise of variance
 * roughness · h² + noise.
 *
 * @param variances the five factors, in the order of the constants, in squared units of the task's scale
 */
record Deviation(Axes axes, double[] variances) {
    static final int OFFSET = 0;
    static final int SCALE = 1;
    static final int BEND = 2;
    static final int ROUGHNESS = 3;
    static final int NOISE = 4;
    static final int PARTS = 5;

    /** The variances for a task that has only a rough likeness to the shape. */
    static final double[] LOOSE = {1e-2, 1e-1, 1e-1, 1e-3, 1e-4};

    /**
     * Returns each part's covariance among some points with a factor of 1, column after column.
     *
     * @param depths the depth that sets each result's roughness
     * @param stated each result's own noise variance; the learned noise applies where this is NaN
     */
    static double[][] parts(Axes axes, List<Terrain> at, double[] depths, double[] stated) {
        int n = at.size();
        double[][] parts = new double[PARTS][n * n];
        for (int j = 0; j < n; j++) {
            Terrain b = at.get(j);
            for (int i = 0; i <= j; i++) {
                Terrain a = at.get(i);
                double rho = correlation(axes, a, b);
                parts[OFFSET][j * n + i] = rho;
                parts[SCALE][j * n + i] = a.depth() * b.depth() * rho;
                parts[BEND][j * n + i] = bend(a, b);
                for (int part = OFFSET; part <= BEND; part++) {
                    parts[part][i * n + j] = parts[part][j * n + i];
                }
            }
            parts[ROUGHNESS][j * n + j] = depths[j] * depths[j];
            parts[NOISE][j * n + j] = Double.isNaN(stated[j]) ? 1 : 0;
        }
        return parts;
    }

    /** Returns the sum of some {@link #parts}, each times its variance. */
    double[] combine(double[][] parts) {
        double[] sum = new double[parts[0].length];
        for (int part = 0; part < PARTS; part++) {
            Vectors.addTo(sum, variances[part], parts[part]);
        }
        return sum;
    }

    /** Returns the variance that is unique to a point. It is part of that point's variance, and of no covariance. */
    double roughness(Terrain at) {
        return variances[ROUGHNESS] * at.depth() * at.depth();
    }

    /** Returns the covariance of the terms that vanish at the peak. */
    double onWalls(Terrain a, Terrain b) {
        return variances[SCALE] * a.depth() * b.depth() * correlation(axes, a, b) + variances[BEND] * bend(a, b);
    }

    /** Adds {@code weight} times the derivatives of {@link #onWalls} by b's point, depth, slope and lever to the sums. */
    void differentiate(Terrain a, Terrain b, double weight, double[] byPoint, double[] byDepth, double[] bySlope) {
        double scale = axes.plainLengthscale() * axes.plainLengthscale();
        double r2 = Vectors.squaredDistance(a.point(), b.point()) / scale;
        double factor = weight * variances[SCALE] * a.depth();
        byDepth[0] += factor * Kernel.MATERN52.correlation(r2);
        double radial = factor * b.depth() * Kernel.MATERN52.derivative(r2) * 2 / scale;
        for (int f = 0; f < byPoint.length; f++) {
            byPoint[f] += radial * (b.point()[f] - a.point()[f]);
        }
        double bend = weight * variances[BEND] / Math.max(1, bySlope.length);
        double slopes = bend * Vectors.dot(a.slope(), b.slope());
        Vectors.addTo(bySlope, bend * Vectors.dot(a.lever(), b.lever()), a.slope());
        for (int i = 0; i < bySlope.length; i++) {
            byPoint[axes.moving()[i]] += slopes * a.lever()[i];
        }
    }

    private static double correlation(Axes axes, Terrain a, Terrain b) {
        double lengthscale = axes.plainLengthscale();
        return Kernel.MATERN52.correlation(Vectors.squaredDistance(a.point(), b.point()) / (lengthscale * lengthscale));
    }

    private static double bend(Terrain a, Terrain b) {
        return Vectors.dot(a.slope(), b.slope()) * Vectors.dot(a.lever(), b.lever()) / Math.max(1, a.lever().length);
    }
}
