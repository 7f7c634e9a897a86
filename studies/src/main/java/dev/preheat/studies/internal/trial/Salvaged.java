package dev.preheat.studies.internal.trial;

import java.nio.file.Path;
import java.util.List;

/**
 * What became of the trials of a damaged store.
 *
 * @param lost the ids of those that are known to be gone; later ones may have left no trace
 * @param original where the damaged file now is
 */
public record Salvaged(long kept, List<Long> lost, Path original) {}
