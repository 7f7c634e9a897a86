/** Evaluates one trial: by a command, and within a time limit. */
@NullMarked
package dev.preheat.studies.internal.run;

import org.jspecify.annotations.NullMarked;
