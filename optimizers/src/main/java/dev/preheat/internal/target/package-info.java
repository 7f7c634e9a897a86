/** Stratified Bayesian optimization: the best setting on average over random inputs. */
@NullMarked
package dev.preheat.internal.target;

import org.jspecify.annotations.NullMarked;
