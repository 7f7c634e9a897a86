package dev.preheat;

import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Engines;
import dev.preheat.internal.planner.Planner;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A planner on its engine. Under {@code auto} it moves to the CPU when a device runs out of memory. */
final class Placement implements AutoCloseable {
    private static final Logger LOG = System.getLogger(Optimizer.class.getName());

    private final Function<Engine, Planner> factory;
    private final boolean ownsEngine;
    private final boolean mayMove;
    private Engine engine;
    private @Nullable Planner planner;
    private boolean closed;

    Placement(String choice, @Nullable Engine supplied, long rows, Function<Engine, Planner> factory) {
        this.factory = factory;
        ownsEngine = supplied == null;
        mayMove = ownsEngine && choice.equals("auto");
        engine = supplied == null ? Engines.open(choice, rows) : supplied;
    }

    String engineName() {
        return engine.name();
    }

    <T> T call(Function<Planner, T> action) {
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

    /** A planner holds only saved work, so after a failure it is dropped rather than trusted half-updated. */
    private <T> T attempt(Function<Planner, T> action) {
        if (planner == null) {
            planner = factory.apply(engine);
        }
        try {
            return action.apply(planner);
        } catch (IllegalArgumentException | IllegalStateException refusal) {
            throw refusal;
        } catch (RuntimeException e) {
            dropPlanner();
            throw e;
        }
    }

    private void dropPlanner() {
        if (planner != null) {
            planner.close();
            planner = null;
        }
    }

    @Override
    public void close() {
        closed = true;
        dropPlanner();
        if (ownsEngine) {
            engine.close();
        }
    }
}
