/** What is optimized: the value at a point, its average over random inputs, or its value in a context. */
@NullMarked
package dev.preheat.internal.target;

import org.jspecify.annotations.NullMarked;
