package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;

/**
 * One task's Gaussian process.
 *
 * @param output the process's units, which are not the standard ones if it was fitted to only some of the values
 * @param standard from the task's values to the common scale, where they have mean 0 and variance 1
 */
record Member(Posterior posterior, OutputWarp output, OutputWarp standard) {
    /** Returns how many standard units one model unit is. */
    double stretch() {
        return output.scale() / standard.scale();
    }

    /** Returns the standard value of zero in model units. */
    double shift() {
        return standard.apply(output.centre());
    }
}
