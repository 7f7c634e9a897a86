package dev.preheat.studies.internal.run;

import dev.preheat.Trial;
import dev.preheat.studies.internal.trial.Evaluation;
import java.io.Serializable;
import java.util.concurrent.ExecutionException;

/** Evaluates trials. A run calls it on one thread for each trial in flight, or a cluster does. */
@FunctionalInterface
public interface Evaluator extends Serializable {
    /**
     * Evaluates a trial and waits for the outcome. A problem with this point is an {@link Evaluation.Failure}. An unchecked
     * exception says that evaluating is impossible: it ends the run, and leaves the trial for the next.
     *
     * @throws InterruptedException once the work has been stopped, if the thread is interrupted
     */
    Evaluation evaluate(Trial trial) throws InterruptedException;

    /** Returns what an evaluation on another thread threw. */
    static RuntimeException unchecked(ExecutionException e) {
        return e.getCause() instanceof RuntimeException cause
                ? cause
                : new IllegalStateException("an evaluation ended with " + e.getCause(), e);
    }
}
