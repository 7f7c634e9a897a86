package dev.preheat.internal.gp;

import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Marginals;
import org.jspecify.annotations.Nullable;

/**
 * Functionals as a {@link Posterior} sees them, in model units, with the solves that their covariances need already
 * done. Valid until the posterior's observations change.
 *
 * @param past v for each functional, as in {@link PastPosterior}; null with no past
 * @param current w for each functional, as in {@link Posterior}; null with no observation
 */
public record Moments(
        Functionals functionals,
        double[] means,
        double[] variances,
        @Nullable Matrix past,
        @Nullable Matrix current) implements AutoCloseable {

    public int size() {
        return means.length;
    }

    public Marginals marginals() {
        return new Marginals(means, variances);
    }

    /** Returns the warped points, of sites that are points. */
    Inputs inputs() {
        return ((Functionals.Points) functionals).inputs();
    }

    @Override
    public void close() {
        if (past != null) {
            past.close();
        }
        if (current != null) {
            current.close();
        }
    }
}
