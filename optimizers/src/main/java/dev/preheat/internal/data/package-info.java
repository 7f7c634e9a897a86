/** Results and past tasks as the models see them, with their content hashes and surveys. */
@NullMarked
package dev.preheat.internal.data;

import org.jspecify.annotations.NullMarked;
