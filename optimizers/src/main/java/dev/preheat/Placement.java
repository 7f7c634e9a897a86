package dev.preheat;

import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Engines;
import dev.preheat.internal.planner.Strategy;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A strategy on its engine. Under {@code auto} it moves to the CPU when a device runs out of memory. */
final class Placement implements AutoCloseable {
    private static final Logger LOG = System.getLogger(Optimizer.class.getName());

    private final Function<Engine, Strategy> factory;
    private final boolean ownsEngine;
    private final boolean mayMove;
    private Engine engine;
    private @Nullable Strategy strategy;
    private boolean closed;

    Placement(String choice, @Nullable Engine supplied, long rows, Function<Engine, Strategy> factory) {
        this.factory = factory;
        ownsEngine = supplied == null;
        mayMove = ownsEngine && choice.equals("auto");
        engine = supplied == null ? Engines.open(choice, rows) : supplied;
    }

    String engineName() {
        return engine.name();
    }

    <T> T call(Function<Strategy, T> action) {
        if (closed) {
            throw new IllegalStateException("the optimizer is closed");
        }
        try {
            return attempt(action);
        } catch (EngineMemoryException e) {
            if (!mayMove || !engine.isAccelerator()) {
                throw e;
            }
            LOG.log(Level.WARNING, "moving from the {0} engine to the CPU: {1}", engine.name(), e.getMessage());
            Engine cpu = Engines.open("cpu");
            engine.close();
            engine = cpu;
            return attempt(action);
        }
    }

    /** A strategy holds only saved work, so after a failure it is dropped rather than trusted half-updated. */
    private <T> T attempt(Function<Strategy, T> action) {
        if (strategy == null) {
            strategy = factory.apply(engine);
        }
        try {
            return action.apply(strategy);
        } catch (IllegalArgumentException | IllegalStateException refusal) {
            throw refusal;
        } catch (RuntimeException e) {
            dropStrategy();
            throw e;
        }
    }

    private void dropStrategy() {
        if (strategy != null) {
            strategy.close();
            strategy = null;
        }
    }

    @Override
    public void close() {
        closed = true;
        dropStrategy();
        if (ownsEngine) {
            engine.close();
        }
    }
}
