package dev.preheat.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** Random points of which exactly one falls in each of the equal slices along every axis. */
public final class LatinHypercube {
    /** Keeps coordinates off 0 and 1, where quantiles can be infinite. */
    private static final double INSET = 1e-12;

    private LatinHypercube() {}

    /** Returns points strictly inside the unit cube. */
    public static List<double[]> draw(int count, int dimension, UniformRandomProvider random) {
        double[][] points = new double[count][dimension];
        for (int axis = 0; axis < dimension; axis++) {
            int[] slices =
                    ArraySampler.shuffle(random, IntStream.range(0, count).toArray());
            for (int i = 0; i < count; i++) {
                points[i][axis] = Vectors.clamp((slices[i] + random.nextDouble()) / count, INSET, 1 - INSET);
            }
        }
        return List.of(points);
    }
}
