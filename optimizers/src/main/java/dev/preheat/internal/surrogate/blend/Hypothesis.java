package dev.preheat.internal.surrogate.blend;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Hyperparameters;
import java.util.List;

/**
 * One guess at how the current task departs from the history, in the units of the past tasks' scores.
 *
 * @param weight its prior weight, relative to the others
 * @param usesHistory whether the {@link HistoryPrior} is part of it at all
 * @param residual the covariance of what the history does not explain
 * @param roughness the variance of what is unique to each result, beyond any noise it came with
 */
record Hypothesis(double weight, boolean usesHistory, Covariance residual, double roughness) {
    /** The variance of what a task of the usual kind has that no past task showed. */
    private static final double NOVEL = 0.15;

    /** Returns the guesses that need no result: from a usual member of the history to a task unrelated to it. */
    static List<Hypothesis> standard(Hyperparameters past, boolean fixedLengthscales) {
        Kernel kernel = past.kernel();
        double[] learned = past.shared().lengthscales();
        double[] shorter = fixedLengthscales ? learned : Vectors.times(0.4, learned);
        // These stay sensible when the history has taught nothing, or something wrong.
        double[] plain = fixedLengthscales
                ? learned
                : Vectors.filled(learned.length, 0.3 * Math.sqrt(past.encoding().parameterCount()));
        return List.of(
                new Hypothesis(1, true, Covariance.of(kernel, NOVEL, learned), 0.04),
                new Hypothesis(1, true, Covariance.of(kernel, NOVEL, shorter), 0.04),
                new Hypothesis(1, true, Covariance.of(kernel, NOVEL, plain), 0.04),
                new Hypothesis(0.3, true, Covariance.of(kernel, 0.5, learned), 0.1),
                new Hypothesis(0.15, false, Covariance.of(kernel, 1, plain), 0.02));
    }

    /** Returns guesses with a kernel fitted to the current results, which pay half a nat for each number fitted. */
    static List<Hypothesis> fitted(Hyperparameters own) {
        double weight = StrictMath.exp(-(own.encoding().parameterCount() + 2) / 2.0);
        Covariance k = own.shared();
        double roughness = Math.max(own.noise(), 1e-9 * k.variance());
        return List.of(
                new Hypothesis(weight, true, Covariance.of(k.kernel(), k.variance() / 2, k.lengthscales()), roughness),
                new Hypothesis(weight, false, k, roughness));
    }

    /** Returns the residual's covariance plus that of an unknown constant. */
    Covariance withOffset(double variance) {
        double[] lengthscales = residual.lengthscales();
        return new Covariance(
                residual.kernel(), residual.variance(), lengthscales, new double[1], lengthscales, new double[] {
                    variance
                });
    }
}
