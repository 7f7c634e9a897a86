package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import java.util.Arrays;

/**
 * One task's Gaussian process, on the scale where that task's values have mean 0 and variance 1.
 *
 * @param posterior in its own model units, which differ if it was fitted to only some of the values
 * @param standard from the task's values to the common scale
 */
record Member(Posterior posterior, OutputWarp standard) {
    /** Returns how many standard units one model unit is. */
    double stretch() {
        return posterior.hyperparameters().output().scale() / standard.scale();
    }

    /** Converts means from model units. */
    double[] standardize(double[] means) {
        double shift = standard.apply(posterior.hyperparameters().output().centre());
        return Arrays.stream(means).map(mean -> shift + stretch() * mean).toArray();
    }
}
