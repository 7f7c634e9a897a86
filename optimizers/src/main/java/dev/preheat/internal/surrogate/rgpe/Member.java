package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.OutputWarp;

/**
 * The fit of one task's Gaussian process.
 *
 * @param hyper whose units are not the standard ones if it was fitted to only some of the values
 * @param standard from the task's values to the common scale, where they have mean 0 and variance 1
 */
record Member(Hyperparameters hyper, OutputWarp standard) {
    /** Returns how many standard units one model unit is. */
    double stretch() {
        return hyper.output().scale() / standard.scale();
    }

    /** Returns the standard value of zero in model units. */
    double shift() {
        return standard.apply(hyper.output().centre());
    }
}
