package dev.preheat.internal.model;

import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.data.Samples;
import org.jspecify.annotations.Nullable;

/** A surrogate that works out each belief afresh, and keeps the latest along with the engine memory that it needs. */
public abstract class Recomputing implements Surrogate {
    private final Scope latest = new Scope();
    private @Nullable Belief belief;
    private Samples seen = Samples.empty(1);

    @Override
    public final Belief given(Samples results) {
        if (belief == null || !results.sameAs(seen)) {
            latest.close();
            belief = infer(results);
            seen = results;
        }
        return belief;
    }

    @Override
    public void close() {
        latest.close();
    }

    /** Returns the belief given other results than last time. */
    protected abstract Belief infer(Samples results);

    /** Returns a resource that lasts as long as the latest belief. */
    protected final <T extends Resource> T own(T resource) {
        return latest.own(resource);
    }
}
