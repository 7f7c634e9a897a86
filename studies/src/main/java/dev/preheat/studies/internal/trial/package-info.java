/** Trials as they are stored, and how their evaluations ended. */
@NullMarked
package dev.preheat.studies.internal.trial;

import org.jspecify.annotations.NullMarked;
