/** Turns a choice of surrogate, target and acquisition into suggestions and answers. */
@NullMarked
package dev.preheat.internal.planner;

import org.jspecify.annotations.NullMarked;
