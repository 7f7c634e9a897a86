/** Formats values for people. */
@NullMarked
package dev.preheat.cli.internal.text;

import org.jspecify.annotations.NullMarked;
