package dev.preheat.engine.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets this package reach what {@link Engine}, {@link Matrix} and {@link Factor} keep from their users. */
public abstract class Handles {
    private static volatile @Nullable Handles installed;

    /** Called once, by {@link Engine}. */
    public static void install(Handles handles) {
        installed = handles;
    }

    static Handles get() {
        if (installed == null) {
            try {
                MethodHandles.lookup().ensureInitialized(Engine.class);
            } catch (IllegalAccessException e) {
                throw new IllegalStateException("Engine is public", e);
            }
        }
        return Objects.requireNonNull(installed);
    }

    protected abstract Backend backend(Engine engine);

    /** Fails unless the matrix is open and that engine's. */
    protected abstract Backend.Dense storage(Engine engine, Matrix matrix);

    protected abstract Backend.Triangle storage(Engine engine, Factor factor);

    /** Returns a matrix that takes over the storage. */
    protected abstract Matrix matrix(Engine engine, Backend.Dense storage, int rows, int columns);

    protected abstract Factor factor(Engine engine, Backend.Triangle storage, int rows, double jitter);

    /** Returns the CPU engine that closes with a device's, or the engine itself if there is no other. */
    protected abstract Engine host(Engine engine);

    protected abstract Rates rates(Engine engine);

    protected abstract Engine openFastest(Work work, int device);
}
