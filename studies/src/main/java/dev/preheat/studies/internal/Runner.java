package dev.preheat.studies.internal;

import dev.preheat.Trial;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.Dispatcher.Claim;
import dev.preheat.studies.internal.Dispatcher.Nothing;
import dev.preheat.studies.internal.run.Evaluator;
import dev.preheat.studies.internal.run.TimeLimit;
import dev.preheat.studies.internal.run.Timed;
import dev.preheat.studies.internal.store.Locks;
import dev.preheat.studies.internal.store.Store;
import dev.preheat.studies.internal.trial.Change;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.UncheckedIOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps evaluations in flight until a task has spent a budget. The calling thread chooses trials. Each is
 * evaluated on a thread of its own, which stores the result at once, however long the next choice takes.
 */
public final class Runner {
    public static final int MOST_PARALLEL = 4096;

    /** This many failures in a row stop a run that has had no result: the evaluator is most likely broken. */
    static final int FAILURES_AT_FIRST = 5;

    /** After a result it takes this many. Where half of all points fail, chance gives them once in a thousand. */
    static final int FAILURES_LATER = 10;

    /** How often to look whether another run's trials have finished, or that run has died. */
    private static final long POLL_MILLIS = 500;

    private static final Logger LOG = System.getLogger(Runner.class.getName());

    /** Hears of each trial once it is stored. Calls come one at a time, from the evaluating threads. */
    @FunctionalInterface
    public interface Listener {
        void finished(StoredTrial trial, Summary soFar);
    }

    /**
     * The task's finished trials, those of earlier runs included.
     *
     * @param cost of them all, or 0 if the study names no cost
     * @param usedUp whether the run ended early because a finite space was used up
     */
    public record Summary(long complete, long failed, double cost, boolean usedUp) {}

    private final LiveStudy study;
    private final Evaluator evaluator;
    private final Listener listener;
    private final Object recording = new Object();
    private int inFlight;
    private int failuresInARow;
    private boolean anyResult;
    private String lastCause = "";
    private @Nullable RuntimeException fatal;

    private Runner(LiveStudy study, Evaluator evaluator, Listener listener) {
        this.study = study;
        this.evaluator = evaluator;
        this.listener = listener;
    }

    /**
     * Evaluates until the task's finished trials, complete or failed, have spent the budget, with up to {@code parallel} at a
     * time. Before it gives up for any reason but an interrupt, it lets the evaluations in flight finish.
     *
     * @throws IllegalStateException with the last cause, if failures persist or the task ends with no result at all
     * @throws CancellationException if the thread is interrupted; trials in flight are stopped and left for the next run
     */
    public static Summary run(LiveStudy study, Evaluator evaluator, Budget budget, int parallel, Listener listener) {
        String cost = study.file().outcomes().cost().orElse(null);
        if (budget.limitsCost() && cost == null) {
            throw new IllegalArgumentException(
                    "a budget of cost needs a study that names one, such as cost = \"" + Timed.SECONDS + "\"");
        }
        if (parallel < 1 || parallel > MOST_PARALLEL) {
            throw new IllegalArgumentException(
                    "asked for " + parallel + " evaluations in parallel; expected 1 to " + MOST_PARALLEL);
        }
        study.history(); // Read before the first turn, so that other processes do not wait for it.
        Evaluator placed = study.backend().place(Timed.SECONDS.equals(cost) ? new Timed(evaluator) : evaluator);
        ExecutorService threads = Executors.newCachedThreadPool(work -> {
            Thread thread = new Thread(work, "preheat-evaluation");
            thread.setDaemon(true);
            return thread;
        });
        try {
            return new Runner(study, placed, listener)
                    .loop(new Dispatcher(study, budget), parallel, new ExecutorCompletionService<>(threads));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the run was interrupted");
        } finally {
            stop(threads);
        }
    }

    private Summary loop(Dispatcher dispatcher, int parallel, CompletionService<Evaluation> evaluations)
            throws InterruptedException {
        while (true) {
            for (Future<Evaluation> done = evaluations.poll(); done != null; done = evaluations.poll()) {
                collect(done);
            }
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            Dispatcher.Next next = inFlight < parallel && fatal == null && !failuresPersist() ? next(dispatcher) : null;
            if (next instanceof Claim claim) {
                if (claim.resumed()) {
                    LOG.log(
                            Level.INFO,
                            "Taking up trial " + claim.trial().id() + ", which an earlier run left pending.");
                }
                Future<Evaluation> unused = evaluations.submit(() -> evaluate(claim));
                inFlight++;
            } else if (next == Nothing.NOT_YET) {
                Future<Evaluation> done = evaluations.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (done != null) {
                    collect(done);
                }
            } else if (inFlight > 0) {
                collect(evaluations.take());
            } else {
                return conclude(next == Nothing.USED_UP);
            }
        }
    }

    private Dispatcher.@Nullable Next next(Dispatcher dispatcher) {
        try {
            return dispatcher.next();
        } catch (RuntimeException e) {
            if (e instanceof CancellationException || Thread.currentThread().isInterrupted()) {
                throw e;
            }
            giveUp(e);
            return null;
        }
    }

    private Evaluation evaluate(Claim claim) throws InterruptedException {
        try (Locks.Lock held = claim.lock()) {
            return record(claim.trial(), evaluator.evaluate(claim.trial()));
        }
    }

    /** Returns how the trial ended, which is a failure if an outcome was missing. */
    private Evaluation record(Trial trial, Evaluation evaluation) {
        synchronized (recording) {
            StoredTrial stored;
            try {
                stored = study.store()
                        .tell(trial.id(), evaluation, Change.Mode.RUN)
                        .after();
            } catch (IllegalArgumentException changedMeanwhile) {
                LOG.log(Level.WARNING, changedMeanwhile.getMessage());
                return evaluation;
            } catch (UncheckedIOException | InputException e) {
                if (evaluation.named().failure() == null) {
                    LOG.log(
                            Level.WARNING,
                            "trial " + trial.id() + " gave " + evaluation
                                    + ", which could not be stored; tell it later, or the next run repeats it");
                }
                throw e;
            }
            Store.Tally tally = tally();
            listener.finished(stored, new Summary(tally.complete(), tally.failed(), tally.cost(), false));
            return Objects.requireNonNull(stored.evaluation());
        }
    }

    private void collect(Future<Evaluation> done) throws InterruptedException {
        inFlight--;
        try {
            String failure = done.get().named().failure();
            if (failure != null) {
                failuresInARow++;
                lastCause = failure;
            } else {
                failuresInARow = 0;
                anyResult = true;
            }
        } catch (ExecutionException e) {
            giveUp(Evaluator.unchecked(e));
        }
    }

    private void giveUp(RuntimeException cause) {
        if (fatal == null) {
            fatal = cause;
            if (inFlight > 0) {
                LOG.log(Level.WARNING, "stopping once the evaluations in flight have ended: " + cause.getMessage());
            }
        }
    }

    /** Failures tend to come sooner than results, so this only pauses the run: a result in flight lifts it. */
    private boolean failuresPersist() {
        return failuresInARow >= (anyResult ? FAILURES_LATER : FAILURES_AT_FIRST);
    }

    private Summary conclude(boolean usedUp) {
        if (fatal != null) {
            throw fatal;
        }
        Store.Tally tally = tally();
        if (failuresPersist() || (failuresInARow > 0 && tally.complete() == 0)) {
            String which =
                    failuresInARow == 1 ? "the evaluation failed" : failuresInARow + " evaluations in a row failed";
            throw new IllegalStateException(which + (failuresInARow == 1 ? ": " : ", the last one thus: ") + lastCause);
        }
        return new Summary(tally.complete(), tally.failed(), tally.cost(), usedUp);
    }

    private Store.Tally tally() {
        return study.store().tally(study.file().task());
    }

    private static void stop(ExecutorService threads) {
        boolean interrupted = Thread.interrupted();
        threads.shutdownNow();
        try {
            if (!threads.awaitTermination(TimeLimit.CLEAN_UP.toMillis(), TimeUnit.MILLISECONDS)) {
                LOG.log(Level.WARNING, "an evaluation has not stopped");
            }
        } catch (InterruptedException again) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
