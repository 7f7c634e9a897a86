package dev.preheat;

import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Engines;
import dev.preheat.engine.internal.Placing;
import dev.preheat.engine.internal.Work;
import dev.preheat.internal.planner.Planner;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A planner on its engine. Under {@code auto} it moves to a device once the current task has grown enough to repay one,
 * and to the CPU for good when a device runs out of memory.
 */
final class Placement implements AutoCloseable {
    private static final Logger LOG = System.getLogger(Optimizer.class.getName());

    /** The choice is made again each time the current task has so many more results. */
    private static final int RESULTS_PER_CHOICE = 500;

    /**
     * What the engine is chosen for.
     *
     * @param results the number of the current task's results
     * @param work of a process with so many results
     */
    record Load(IntSupplier results, IntFunction<Work> work) {}

    private final Function<Engine, Planner> factory;
    private final Load load;
    private final boolean ownsEngine;
    private boolean mayMove;
    private int chosenFor;
    private Engine engine;
    private @Nullable Planner planner;
    private boolean closed;

    Placement(String choice, @Nullable Engine supplied, Load load, Function<Engine, Planner> factory) {
        this.factory = factory;
        this.load = load;
        ownsEngine = supplied == null;
        mayMove = ownsEngine && choice.equals("auto");
        engine = supplied != null ? supplied : mayMove ? Placing.open(load.work.apply(0), 0) : Engines.open(choice);
    }

    String engineName() {
        return engine.name();
    }

    <T> T call(Function<Planner, T> action) {
        if (closed) {
            throw new IllegalStateException("the optimizer is closed");
        }
        chooseAgain();
        try {
            return attempt(action);
        } catch (EngineMemoryException e) {
            if (!mayMove || !engine.isAccelerator()) {
                throw e;
            }
            LOG.log(Level.WARNING, "moving from the {0} engine to the CPU: {1}", engine.name(), e.getMessage());
            moveTo(Engines.open("cpu"));
            mayMove = false;
            return attempt(action);
        }
    }

    /** The choice depends on the number of results alone, so a restarted study makes the same one. */
    private void chooseAgain() {
        int results = load.results.getAsInt() / RESULTS_PER_CHOICE * RESULTS_PER_CHOICE;
        if (mayMove && results > chosenFor && !engine.isAccelerator()) {
            chosenFor = results;
            Engine chosen = Placing.open(load.work.apply(results), 0);
            if (chosen.isAccelerator()) {
                moveTo(chosen);
            } else {
                chosen.close();
            }
        }
    }

    private void moveTo(Engine other) {
        dropPlanner();
        engine.close();
        engine = other;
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
