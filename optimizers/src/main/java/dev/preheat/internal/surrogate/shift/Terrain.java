package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.ScoreFunction.Slopes;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The shape at one point, which decides how a task can differ from it there.
 *
 * @param point on the shape
 * @param depth h, which is negative where the mean overshoots the peak
 * @param slope ∇g along the moving axes
 * @param lever the point less the peak, along the moving axes
 */
record Terrain(double[] point, double depth, double[] slope, double[] lever) {
    /** Returns the terrain at points where the shape, whose peak has the value {@code top}, has these slopes. */
    static List<Terrain> of(Axes axes, List<double[]> points, Slopes shape, double[] peak, double top) {
        Terrain[] all = new Terrain[points.size()];
        for (int j = 0; j < all.length; j++) {
            double[] point = points.get(j);
            double[] gradient = Arrays.copyOfRange(shape.gradients(), j * point.length, (j + 1) * point.length);
            all[j] = new Terrain(
                    point,
                    top - shape.scores()[j],
                    Vectors.select(gradient, axes.moving()),
                    Vectors.select(Vectors.difference(point, peak), axes.moving()));
        }
        return List.of(all);
    }

    /** Returns the terrain at a point while nothing is known of the shape. */
    static Terrain level(Axes axes, double[] point) {
        double[] none = new double[axes.moving().length];
        return new Terrain(point, 0, none, none);
    }

    /** Returns the derivative of a task's value by its pose, in units of its scale: 1, −h and −∇g. */
    double[] byPose() {
        return Vectors.concat(new double[] {1, -depth}, Vectors.times(-1, slope));
    }
}
