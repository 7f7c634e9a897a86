/**
 * Joins a study file, its history and its store to an optimizer. Nothing here or below is API.
 *
 * <p>The command line works on a study through {@link dev.preheat.studies.internal.LiveStudy} and {@link
 * dev.preheat.studies.internal.Runner}. The store, the cache and the readers of tables stay behind them.
 */
@NullMarked
package dev.preheat.studies.internal;

import org.jspecify.annotations.NullMarked;
