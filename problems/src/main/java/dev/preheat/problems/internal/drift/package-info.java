/** Warm starts against cold ones and against copying, on tasks whose optimum moves. */
@NullMarked
package dev.preheat.problems.internal.drift;

import org.jspecify.annotations.NullMarked;
