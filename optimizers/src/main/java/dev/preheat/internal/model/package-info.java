/** What every model of an outcome offers: a surrogate, which turns results into a belief. */
@NullMarked
package dev.preheat.internal.model;

import org.jspecify.annotations.NullMarked;
