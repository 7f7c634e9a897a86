/** Models of one past task at a time, and what else Blend and RGPE share. */
@NullMarked
package dev.preheat.internal.surrogate.base;

import org.jspecify.annotations.NullMarked;
