package dev.preheat.internal.model;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.Warp;
import java.util.function.Supplier;

/**
 * One Gaussian part of a {@link Belief}.
 *
 * @param weight its probability
 * @param process already conditioned on the results
 * @param warp from values to the process's units; linear if {@link Setup#addsValues}
 * @param noise the variance of the next result about the process, in its units
 * @param roughness further variance that is unique to each point, so that a repeat does not average it out
 * @param tilt for a model that holds only near its optimum: a trial's gain is discounted by this many nats for each unit
 *     that its mean, less one sd, falls short of the best; 0 for a model that may be explored anywhere
 * @param leaveOneOut the belief about each result in the process's units, noise included, given all the others
 */
public record Component(
        double weight,
        GaussianProcess process,
        Warp warp,
        double noise,
        double roughness,
        double tilt,
        Supplier<Marginals> leaveOneOut) {
    /** Creates a component with no tilt. */
    public Component(
            double weight,
            GaussianProcess process,
            Warp warp,
            double noise,
            double roughness,
            Supplier<Marginals> leaveOneOut) {
        this(weight, process, warp, noise, roughness, 0, leaveOneOut);
    }

    /**
     * Returns the tilt that keeps a plain Gaussian process off the faces of the space, where it is least sure. It halves at
     * two results for each parameter, and tends to 0.
     */
    public static double tiltFromFaces(int results, int parameters) {
        return 3 / (1 + results / (2.0 * parameters));
    }

    public Component tilted(double other) {
        return new Component(weight, process, warp, noise, roughness, other, leaveOneOut);
    }

    Component weighted(double other) {
        return new Component(other, process, warp, noise, roughness, tilt, leaveOneOut);
    }

    /** Returns the component of a posterior that has observed the results in their order. */
    public static Component of(double weight, Posterior posterior, Warp warp, double noise) {
        return new Component(weight, posterior, warp, noise, 0, posterior::leaveOneOut);
    }
}
