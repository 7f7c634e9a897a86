package dev.preheat.internal.gp;

import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;

/**
 * What the past tasks say of the shared function g, in model units. With support points U, weights α and a linear map
 * T, its mean is m + k(U, x)ᵀα and its covariance is k(x, x′) − v(x)ᵀv(x′), where v(x) = T k(U, x).
 */
public interface PastPosterior extends AutoCloseable {
    /** Returns the hyperparameters that it was computed under. */
    Hyperparameters hyperparameters();

    /** Returns U, warped, with every point in task 0. */
    Inputs support();

    /** Returns α as one column, which this object owns. */
    Matrix weights();

    /** Overwrites B, which has a row for each support point, with T B. */
    void explain(Matrix b);

    /** Overwrites B with Tᵀ B. */
    void explainTransposed(Matrix b);

    @Override
    void close();
}
