package dev.preheat.internal.gp;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.PosteriorSlopes;
import dev.preheat.internal.Resource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the past tasks say of the shared function g, in model units. With v(x) = T k(U, x), its mean is m + v(x)ᵀz and its
 * covariance is k(x, x′) − v(x)ᵀv(x′). The linear map T is G L⁻¹.
 */
public final class PastPosterior implements Resource {
    private final Engine engine;
    private final PosteriorSlopes.Layer layer;
    private double @Nullable [] weights;

    /**
     * Takes over the matrices and the factor.
     *
     * @param support U, warped, with every point in task 0
     * @param factor L
     * @param gain G; null for the identity
     * @param whitened z, as one column
     */
    public PastPosterior(
            Engine engine,
            Hyperparameters hyper,
            Inputs support,
            Factor factor,
            @Nullable Matrix gain,
            Matrix whitened) {
        this.engine = engine;
        layer = new PosteriorSlopes.Layer(
                new PosteriorSlopes.Solved(hyper.shared(), support, List.of()), factor, gain, whitened);
    }

    public Inputs support() {
        return layer.observed().points();
    }

    PosteriorSlopes.Layer layer() {
        return layer;
    }

    /** Returns α = Tᵀz, so that the mean is also m + k(U, x)ᵀα. */
    double[] weights() {
        if (weights == null) {
            try (Matrix alpha = layer.whitened().copy()) {
                explainTransposed(alpha);
                weights = alpha.download();
            }
        }
        return weights;
    }

    /** Overwrites B, which has a row for each support point, with T B. */
    void explain(Matrix b) {
        layer.factor().solve(b);
        applyGain(Op.PLAIN, b);
    }

    /** Overwrites B with Tᵀ B. */
    void explainTransposed(Matrix b) {
        applyGain(Op.TRANSPOSED, b);
        layer.factor().solveTransposed(b);
    }

    @Override
    public void close() {
        Matrix gain = layer.gain();
        if (gain != null) {
            gain.close();
        }
        layer.whitened().close();
        layer.factor().close();
    }

    private void applyGain(Op op, Matrix b) {
        Matrix gain = layer.gain();
        if (gain != null) {
            try (Matrix product = engine.multiply(gain, op, b, Op.PLAIN)) {
                b.setBlock(0, 0, product);
            }
        }
    }
}
