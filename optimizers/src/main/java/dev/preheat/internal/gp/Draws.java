package dev.preheat.internal.gp;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Vectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Draws from normal distributions. */
public final class Draws {
    /** Covers the rounding in a posterior covariance, in standard units, and moves a draw by only 10⁻⁴. */
    public static final double JITTER = 1e-8;

    private Draws() {}

    /** Returns independent standard normal numbers. */
    public static double[] normal(int count, UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian sampler = ZigguratSampler.NormalizedGaussian.of(random);
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            numbers[i] = sampler.sample();
        }
        return numbers;
    }

    /** Returns {@code count} joint draws, as their values point after point. The covariance gains some jitter. */
    public static double[] joint(
            Engine engine, double[] means, Matrix covariance, int count, UniformRandomProvider random) {
        covariance.addToDiagonal(Vectors.filled(means.length, JITTER));
        try (Factor factor = engine.factor(covariance);
                Matrix normal = engine.upload(count, means.length, normal(count * means.length, random))) {
            return colour(engine, means, factor, normal);
        }
    }

    /** Returns means + L z for each row z of {@code normal}, point after point. */
    public static double[] colour(Engine engine, double[] means, Factor factor, Matrix normal) {
        int count = normal.rows();
        try (Matrix lower = factor.lower();
                Matrix product = engine.multiply(normal, Op.PLAIN, lower, Op.TRANSPOSED)) {
            double[] draws = product.download();
            for (int j = 0; j < means.length; j++) {
                for (int s = 0; s < count; s++) {
                    draws[j * count + s] += means[j];
                }
            }
            return draws;
        }
    }
}
