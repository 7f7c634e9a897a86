package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/** A context with everything that the engine keeps in it. */
record Device(
        String description,
        Tuning tuning,
        Context context,
        Memory memory,
        Transfers transfers,
        ResidentPoints points,
        Kernels kernels,
        Blas blas,
        Solver solver,
        IdleWatch idle)
        implements AutoCloseable {

    /** @throws EngineException saying what is missing; nothing is then left open */
    static Device open(int ordinal, Tuning tuning) {
        Libraries.loadDriver();
        Context.requireDevice(ordinal);
        Libraries.loadToolkit();
        Context context = new Context(ordinal);
        try {
            return context.call(() -> start(ordinal, tuning, context));
        } catch (RuntimeException e) {
            context.letGo();
            throw e;
        }
    }

    private static Device start(int ordinal, Tuning tuning, Context context) {
        Memory memory = new Memory(context, tuning.poolShare());
        String description = String.format(
                Locale.ROOT,
                "device %d, %s, sm_%d, %.1f GB",
                ordinal,
                context.name,
                context.architecture,
                memory.totalBytes / 1e9);
        Deque<Runnable> undo = new ArrayDeque<>();
        try {
            Program program = KernelCompiler.load(context.architecture);
            undo.push(program::unload);
            Transfers transfers = new Transfers(context, tuning.pinnedBytes());
            undo.push(transfers::release);
            Blas blas = new Blas();
            undo.push(blas::destroy);
            Kernels kernels = new Kernels(program);
            ResidentPoints points = new ResidentPoints(memory, transfers);
            // Between two steps the device may be running the very job that is being tuned.
            IdleWatch idle = new IdleWatch(context, tuning.idleAfter(), () -> {
                points.clear();
                memory.drain();
            });
            Solver solver = new Solver(kernels);
            context.afterEachUse(idle::touch);
            return new Device(description, tuning, context, memory, transfers, points, kernels, blas, solver, idle);
        } catch (RuntimeException e) {
            undo.forEach(context::cleanUp);
            throw e;
        }
    }

    /** Enters the context, with memory that lasts until {@code work} returns. */
    <T> T call(Function<Scratch, T> work) {
        return context.call(() -> {
            try (Scratch scratch = new Scratch(memory, transfers)) {
                return work.apply(scratch);
            }
        });
    }

    void run(Consumer<Scratch> work) {
        call(scratch -> {
            work.accept(scratch);
            return true;
        });
    }

    /** Matrices that are still open keep the context until they close. */
    @Override
    public void close() {
        idle.stop();
        context.cleanUp(() -> context.run(() -> {
            points.clear();
            memory.stopPooling();
            context.cleanUp(transfers::release);
            context.cleanUp(solver::destroy);
            context.cleanUp(blas::destroy);
            context.cleanUp(kernels.program()::unload);
        }));
        context.letGo();
    }
}
