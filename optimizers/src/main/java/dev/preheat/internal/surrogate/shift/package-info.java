/**
 * A model in which every task is one common shape, shifted, rescaled and offset:
 *
 * <pre>
 * yₜ(x) = bₜ + aₜ · (g(x − sₜ) + δₜ(x) + noise)
 * </pre>
 *
 * The shape g is a Gaussian process whose peak has the value 0. The <em>pose</em> of task t is (bₜ, log aₜ, sₜ), and δₜ is
 * its deviation. A point's <em>depth</em> is h = −g, how far it lies below the peak. {@link Registration} fits all this to
 * the past, {@link Drift} predicts today's pose, and {@link PoseFit} corrects that by today's results.
 */
@NullMarked
package dev.preheat.internal.surrogate.shift;

import org.jspecify.annotations.NullMarked;
