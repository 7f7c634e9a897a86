/** The default method, which decides from the data how far to trust the history. */
@NullMarked
package dev.preheat.internal.surrogate;

import org.jspecify.annotations.NullMarked;
