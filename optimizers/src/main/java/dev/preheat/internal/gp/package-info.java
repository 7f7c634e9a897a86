/** Gaussian processes: hyperparameters, fitting and posteriors. */
@NullMarked
package dev.preheat.internal.gp;

import org.jspecify.annotations.NullMarked;
