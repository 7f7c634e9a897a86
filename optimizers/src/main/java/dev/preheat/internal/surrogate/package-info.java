/** The models of one outcome, each warm-started in its own way. */
@NullMarked
package dev.preheat.internal.surrogate;

import org.jspecify.annotations.NullMarked;
