/** The ranking-weighted Gaussian process ensemble of Feurer, Letham and Bakshy. */
@NullMarked
package dev.preheat.internal.surrogate.rgpe;

import org.jspecify.annotations.NullMarked;
