package dev.preheat.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed when it is first needed. Only one thread may use it at a time. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> work;
    private @Nullable T value;

    public Lazy(Supplier<T> work) {
        this.work = work;
    }

    /** Returns a function that is built when it is first evaluated. */
    public static ScoreFunction.Smooth smooth(Supplier<ScoreFunction.Smooth> work) {
        Lazy<ScoreFunction.Smooth> function = new Lazy<>(work);
        return ScoreFunction.Smooth.of(
                points -> function.get().scores(points),
                points -> function.get().slopes(points));
    }

    @Override
    public T get() {
        if (value == null) {
            value = work.get();
        }
        return value;
    }
}
