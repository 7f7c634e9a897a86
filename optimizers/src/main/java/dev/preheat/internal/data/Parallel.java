package dev.preheat.internal.data;

import dev.preheat.Progress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spreads independent work over all cores. */
public final class Parallel {
    private Parallel() {}

    /**
     * Returns the outcome for each of a few items. The first is worked out by the calling thread, and each other by a thread
     * of its own, which is interrupted if an earlier one fails. None is still running when this returns or throws.
     */
    public static <T, R> List<R> each(List<T> items, Function<T, R> work) {
        if (items.size() <= 1) {
            return items.stream().map(work).toList();
        }
        FutureTask<List<R>> other = new FutureTask<>(() -> each(items.subList(1, items.size()), work));
        Thread thread = new Thread(other, "preheat-fit");
        thread.setDaemon(true);
        thread.start();
        try {
            R first = work.apply(items.get(0));
            return Stream.concat(Stream.of(first), other.get().stream()).toList();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) Objects.requireNonNull(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while fitting");
        } finally {
            stop(thread);
        }
    }

    private static void stop(Thread thread) {
        thread.interrupt();
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Returns the outcome for each item, in order, reporting progress in rows. Interrupting the calling thread stops
     * the work after the items in hand.
     */
    public static <T, R> List<R> map(
            Progress progress, String stage, List<T> items, ToLongFunction<T> rows, Function<T, R> work) {
        Thread caller = Thread.currentThread();
        long total = items.stream().mapToLong(rows).sum();
        long[] done = {0};
        AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
        AtomicReferenceArray<R> outcomes = new AtomicReferenceArray<>(items.size());
        // A stream that throws returns while other items still run, and they would use an engine being closed.
        IntStream.range(0, items.size()).parallel().forEach(i -> {
            try {
                if (caller.isInterrupted()) {
                    throw new CancellationException("interrupted while " + stage);
                }
                if (failure.get() == null) {
                    outcomes.set(i, work.apply(items.get(i)));
                    synchronized (done) {
                        done[0] += rows.applyAsLong(items.get(i));
                        progress.update(stage, done[0], total);
                    }
                }
            } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
            }
        });
        RuntimeException first = failure.get();
        if (first != null) {
            throw first;
        }
        return IntStream.range(0, items.size()).mapToObj(outcomes::get).toList();
    }
}
