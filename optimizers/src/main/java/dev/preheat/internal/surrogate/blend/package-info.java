/** Blend: a prior made of the past tasks, averaged with readings of the results that doubt it. */
@NullMarked
package dev.preheat.internal.surrogate.blend;

import org.jspecify.annotations.NullMarked;
