package dev.preheat.engine.internal;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The log density of residuals r under K = k(x, x) + diag(noise) + P, with all that its gradient needs. The derivative
 * by any θ is −½ Σᵢⱼ Mᵢⱼ ∂Kᵢⱼ/∂θ, where M = K⁻¹ − ααᵀ and α = K⁻¹r. A device is waited for twice.
 *
 * @param value −½ rᵀK⁻¹r − ½ log det K, which leaves out the constant
 * @param weights α
 * @param diagonal M's
 * @param contraction of M with k
 */
public record MarginalLikelihood(double value, double[] weights, double[] diagonal, Contraction contraction) {
    /**
     * Evaluates it.
     *
     * @param fixed P, a covariance that depends on no θ; null for none
     */
    public static MarginalLikelihood of(
            Engine engine, Covariance k, Inputs x, double[] noise, double[] residuals, @Nullable Matrix fixed) {
        Handles handles = Handles.get();
        try (Factor factor = factor(engine, k, x, noise, fixed);
                Matrix alpha = engine.upload(x.size(), 1, residuals);
                Matrix m = factor.inverse()) {
            factor.solve(alpha);
            Supplier<double[]> whitened = handles.storage(engine, alpha).downloadLater();
            factor.solveTransposed(alpha);
            m.addProduct(-1, alpha, Op.PLAIN, alpha, Op.TRANSPOSED);
            Supplier<double[]> weights = handles.storage(engine, alpha).downloadLater();
            Supplier<double[]> diagonal = handles.storage(engine, m).diagonalLater();
            Contraction contraction = engine.contract(k, x, x, m);
            double misfit = 0;
            for (double z : whitened.get()) {
                misfit += z * z;
            }
            return new MarginalLikelihood(
                    -(misfit + factor.logDeterminant()) / 2, weights.get(), diagonal.get(), contraction);
        }
    }

    /** Returns the factor of K. */
    public static Factor factor(Engine engine, Covariance k, Inputs x, double[] noise, @Nullable Matrix fixed) {
        if (fixed == null) {
            return engine.factor(k, x, noise);
        }
        try (Matrix sum = engine.assemble(k, x, x)) {
            sum.add(1, fixed);
            sum.addToDiagonal(noise);
            return engine.factor(sum);
        }
    }
}
