package dev.preheat.internal.planner;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Surrogate;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A surrogate on a CPU engine of its own, for answers that outlive their optimizer. All policies of an optimizer share
 * one, and it is freed once none of them can be reached. Any thread may call; calls take turns.
 */
final class DetachedModel {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Setup setup;
    private final Function<Setup, Surrogate> factory;

    /** Holds the surrogate, if there is one. The cleaner must not refer to this object. */
    private final List<Surrogate> held = new ArrayList<>();

    DetachedModel(Setup original, Function<Setup, Surrogate> factory) {
        Engine engine = Engines.open(
                original.engine().isAccelerator() ? "cpu" : original.engine().name());
        setup = original.on(engine);
        this.factory = factory;
        List<Surrogate> surrogates = held;
        CLEANER.register(this, () -> {
            surrogates.forEach(Surrogate::close);
            engine.close();
        });
    }

    /** Returns what some work makes of the belief given these results. */
    synchronized <T> T with(Samples results, Function<Belief, T> work) {
        Surrogate surrogate = held.isEmpty() ? factory.apply(setup) : held.remove(0);
        Belief belief;
        try {
            belief = surrogate.given(results);
        } catch (RuntimeException e) {
            surrogate.close();
            throw e;
        }
        held.add(surrogate);
        return work.apply(belief);
    }
}
