/** Experiments with limits, several objectives, failures and fidelities. */
@NullMarked
package dev.preheat.problems.internal.outcomes;

import org.jspecify.annotations.NullMarked;
