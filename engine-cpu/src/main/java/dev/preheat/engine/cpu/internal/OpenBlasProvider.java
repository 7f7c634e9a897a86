package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.Provider;
import org.jspecify.annotations.Nullable;

/** Offers the {@code openblas} engine: native BLAS, with matrices outside the heap. */
public final class OpenBlasProvider implements Provider {
    /** Kept, because a class that failed to load gives its reason only once. */
    private static @Nullable String failure;

    private static @Nullable Cblas loaded;

    @Override
    public String name() {
        return "openblas";
    }

    @Override
    public int speed() {
        return 20;
    }

    @Override
    public boolean isAccelerator() {
        return false;
    }

    @Override
    public Backend open() {
        Cblas library = library();
        Allocator allocator = new NativeAllocator(library.binding);
        return new CpuBackend(library.description, new OpenBlas(library, allocator), allocator);
    }

    /** Returns the one library of this process, so that all engines share its limit on callers. */
    static synchronized Cblas library() {
        if (loaded == null && failure == null) {
            try {
                loaded = OpenBlasSearch.find();
            } catch (EngineException e) {
                failure = e.getMessage();
            }
        }
        if (loaded == null) {
            throw new EngineException(String.valueOf(failure));
        }
        return loaded;
    }
}
