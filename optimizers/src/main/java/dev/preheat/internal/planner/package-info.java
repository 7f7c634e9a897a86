/** The methods: each joins a model to an acquisition. */
@NullMarked
package dev.preheat.internal.planner;

import org.jspecify.annotations.NullMarked;
