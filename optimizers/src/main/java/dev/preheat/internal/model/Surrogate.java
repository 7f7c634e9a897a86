package dev.preheat.internal.model;

import dev.preheat.internal.Resource;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;

/**
 * A model of one outcome, warm-started from its {@link Setup}'s past tasks. Higher values are better.
 *
 * <p>A belief is a function of the setup and the results alone, to the last bit, whatever was asked before. That is what
 * lets a restarted study go on as if it had never stopped. A surrogate keeps state only to save work, and does nothing
 * costly until it is first asked. After it throws, it is only closed.
 */
public interface Surrogate extends Resource {
    /**
     * Returns the belief given the current task's results, of which there may be none. The surrogate owns it, and it is
     * valid until a call with other results. Asking again with the same results must be cheap.
     */
    Belief given(Samples results);
}
