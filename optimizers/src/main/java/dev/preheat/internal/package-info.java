/** Arithmetic, random streams and score functions. Nothing at or below this package is for users. */
@NullMarked
package dev.preheat.internal;

import org.jspecify.annotations.NullMarked;
