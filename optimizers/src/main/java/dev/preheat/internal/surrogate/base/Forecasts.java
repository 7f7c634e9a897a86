package dev.preheat.internal.surrogate.base;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Vectors;
import java.util.Arrays;

/**
 * A Gaussian process's pass through some rows in order, in which it predicts each from those before. A Cholesky factor L
 * gives that for nothing: the error at row i is Lᵢᵢ (L⁻¹y)ᵢ.
 *
 * @param errors of those predictions
 * @param alpha K⁻¹y
 */
record Forecasts(double[] errors, double[] alpha) {
    /** Before the errors are seen, either of two models is expected to deserve half the weight, with this sd. */
    private static final double PRIOR_SD = 0.3;

    /** Runs through targets whose covariance, noise included, is given. */
    static Forecasts of(Engine engine, Matrix covariance, double[] targets) {
        try (Factor factor = engine.factor(covariance);
                Matrix lower = factor.lower();
                Matrix solved = engine.upload(targets.length, 1, targets)) {
            factor.solve(solved);
            double[] errors = solved.download();
            double[] sds = lower.diagonal();
            Arrays.setAll(errors, i -> errors[i] * sds[i]);
            factor.solveTransposed(solved);
            return new Forecasts(errors, solved.download());
        }
    }

    /**
     * Returns this model's weight in the average with another that predicts best, by least squares: their stacking weight.
     * The first third of the rows is passed over, since it was predicted from little.
     */
    double weightBeside(Forecasts other) {
        double[] theirs = Arrays.copyOfRange(other.errors, errors.length / 3, errors.length);
        double[] gains = Vectors.difference(theirs, Arrays.copyOfRange(errors, errors.length / 3, errors.length));
        double prior = Double.MIN_NORMAL + Vectors.dot(theirs, theirs) / theirs.length / (PRIOR_SD * PRIOR_SD);
        return Vectors.clamp((Vectors.dot(theirs, gains) + prior / 2) / (Vectors.dot(gains, gains) + prior), 0, 1);
    }
}
