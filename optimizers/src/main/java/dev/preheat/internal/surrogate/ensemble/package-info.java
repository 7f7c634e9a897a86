/** Several models of one outcome, weighted by how well each predicts held-out past tasks and today's results. */
@NullMarked
package dev.preheat.internal.surrogate.ensemble;

import org.jspecify.annotations.NullMarked;
