package dev.preheat.internal.acquisition;

import dev.preheat.internal.ScoreFunction;
import java.util.Optional;

/**
 * A rule for the next trial. Most build a log-space {@link ScoreFunction} from the step's belief and hand it to {@link
 * Step#maximize}. One object serves one batch, in which each call has one more trial pending than the last.
 */
@FunctionalInterface
public interface Acquisition {
    /** Returns the next point; nothing if the space is used up. */
    Optional<double[]> choose(Step step);
}
