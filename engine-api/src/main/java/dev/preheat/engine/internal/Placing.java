package dev.preheat.engine.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** Where work goes, and how much of it an engine can take, by its kept {@link Rates}. A CPU is never measured for this. */
public final class Placing {
    /** A factor leaves the rest of the memory to the matrices of a step. */
    public static final double FACTOR_SHARE = 0.75;

    /** The engines of {@link #open}. */
    private static final Set<Engine> REPLACEABLE =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private Placing() {}

    /**
     * Opens the engine that {@code auto} chooses for a process with this work, where only that device may be used. The
     * caller moves to the CPU if a device runs out of memory.
     */
    public static Engine open(Work work, int device) {
        Engine engine = Handles.get().openFastest(work, device);
        REPLACEABLE.add(engine);
        return engine;
    }

    /** Call this before settling for a lesser model for want of memory. It throws if the CPU can take over instead. */
    public static void yieldIfReplaceable(Engine engine, String what, long neededBytes) {
        if (engine.isAccelerator() && REPLACEABLE.contains(engine)) {
            throw new EngineMemoryException(what, neededBytes, engine.freeBytes());
        }
    }

    /**
     * Returns the faster engine for work that can stand apart from a model: the model's own, or the CPU beside a device.
     * Either closes with the model's engine.
     */
    public static Engine choose(Engine engine, Work work) {
        Engine host = host(engine);
        Handles handles = Handles.get();
        return engine.equals(host)
                        || handles.rates(engine).seconds(work)
                                < handles.rates(host).seconds(work)
                ? engine
                : host;
    }

    /** Returns the engine for work that no device could repay. It closes with the model's engine. */
    public static Engine host(Engine engine) {
        return Handles.get().host(engine);
    }

    /** Returns the factor on the models' budgets of work: 1 on any CPU, so that all of them use the same model. */
    public static double speedup(Engine engine) {
        return engine.isAccelerator() ? Handles.get().rates(engine).speedup() : 1;
    }

    /** Returns the most rows to model exactly: as many as factor in the reference's time, and fit in an empty device. */
    public static int exactRows(Engine engine) {
        int rows = (int) (Work.EXACT_ROWS * StrictMath.cbrt(speedup(engine))) / 1_000 * 1_000;
        double room = FACTOR_SHARE * Handles.get().backend(engine).totalBytes();
        while (rows > Work.EXACT_ROWS && engine.factorBytes(rows) > room) {
            rows -= 1_000;
        }
        return rows;
    }
}
