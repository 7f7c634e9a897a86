package dev.preheat.engine.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A factor as numbered arrays of a few megabytes, from which the same engine gets it back bit for bit. Piece 0 is its
 * jitter. Several threads pass the pieces at once.
 */
public final class FactorPieces {
    /** A backend whose factors are worth keeping. A device computes one faster than a disk returns it. */
    public interface Source {
        /** Returns a factor with any contents. */
        Backend.Triangle blank(int rows);

        /** Returns windows that cover a factor. They depend only on its number of rows. */
        List<Piece> pieces(Backend.Triangle factor);
    }

    /** A window with its number of entries. */
    public record Piece(Backend.Dense window, int entries) {}

    private FactorPieces() {}

    public static boolean supports(Engine engine) {
        return Handles.get().backend(engine) instanceof Source;
    }

    /** Passes on each piece with its number, piece 0 last. */
    public static void save(Engine engine, Factor factor, ObjIntConsumer<double[]> sink) {
        List<Piece> pieces = source(engine).pieces(Handles.get().storage(engine, factor));
        all(pieces.size(), i -> {
            sink.accept(pieces.get(i).window.download(), i + 1);
            return true;
        });
        sink.accept(new double[] {factor.jitter()}, 0);
    }

    /** Returns the factor, or nothing if any piece is missing. */
    public static Optional<Factor> restore(Engine engine, int rows, IntFunction<Optional<double[]>> kept) {
        Optional<double[]> jitter = kept.apply(0).filter(entries -> entries.length == 1);
        if (jitter.isEmpty()) {
            return Optional.empty();
        }
        Backend.Triangle storage = source(engine).blank(rows);
        Factor factor = Handles.get().factor(engine, storage, rows, jitter.get()[0]);
        boolean whole = false;
        try {
            List<Piece> pieces = source(engine).pieces(storage);
            whole = all(pieces.size(), i -> {
                Piece piece = pieces.get(i);
                Optional<double[]> entries = kept.apply(i + 1).filter(found -> found.length == piece.entries);
                entries.ifPresent(piece.window::write);
                return entries.isPresent();
            });
            return whole ? Optional.of(factor) : Optional.empty();
        } finally {
            if (!whole) {
                factor.close();
            }
        }
    }

    private static Source source(Engine engine) {
        return (Source) Handles.get().backend(engine);
    }

    /** Returns only when every thread is done, even after a failure, since the caller may then free the memory. */
    private static boolean all(int count, IntPredicate step) {
        AtomicBoolean well = new AtomicBoolean(true);
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        IntStream.range(0, count).parallel().forEach(i -> {
            try {
                if (well.get() && !step.test(i)) {
                    well.set(false);
                }
            } catch (RuntimeException | Error e) {
                well.set(false);
                failure.compareAndSet(null, e);
            }
        });
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        }
        if (failure.get() instanceof Error e) {
            throw e;
        }
        return well.get();
    }
}
