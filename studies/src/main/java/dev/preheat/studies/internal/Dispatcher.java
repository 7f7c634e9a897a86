package dev.preheat.studies.internal;

import dev.preheat.Trial;
import dev.preheat.studies.internal.store.Locks;
import dev.preheat.studies.internal.store.Store;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Decides what a run evaluates next, in agreement with any other run on the same task. */
final class Dispatcher {
    /** A trial to evaluate, or the reason that there is none. */
    sealed interface Next {}

    /** A trial that no other run will take while {@code lock} is held; {@code resumed} if a dead run left it. */
    record Claim(Trial trial, Locks.Lock lock, boolean resumed) implements Next {}

    enum Nothing implements Next {
        /** The task has spent its budget. */
        SPENT,
        /** Every point of a finite space is taken, and no run is evaluating one. */
        USED_UP,
        /** What comes next depends on trials in flight, in this run or another. */
        NOT_YET
    }

    private final LiveStudy study;
    private final String task;
    private final Budget budget;

    Dispatcher(LiveStudy study, Budget budget) {
        this.study = study;
        this.task = study.file().task();
        this.budget = budget;
    }

    /** Claims are made only during the task's turn, so meanwhile started trials can finish but none can appear. */
    Next next() {
        try (Locks.Lock turn = study.locks().turn(task)) {
            Set<Long> live = new HashSet<>();
            for (StoredTrial trial : study.store().tally(task).started()) {
                study.locks().claim(trial.id()).ifPresentOrElse(Locks.Lock::close, () -> live.add(trial.id()));
            }
            // A run stores an evaluation before it lets go. So a trial that was free, and is pending now, was
            // abandoned.
            Store.Tally tally = study.store().tally(task);
            long inFlight = tally.started().stream()
                    .filter(trial -> live.contains(trial.id()))
                    .count();
            if (budget.isSpent(tally, inFlight)) {
                return budget.isSpent(tally, 0) ? Nothing.SPENT : Nothing.NOT_YET;
            }
            for (StoredTrial trial : tally.started()) {
                if (!live.contains(trial.id()) && study.allows(trial.point())) {
                    return claim(new Trial(trial.id(), trial.point()), true);
                }
            }
            List<Trial> added = study.store().add(task, study.suggest(1), true);
            if (added.isEmpty()) {
                return inFlight == 0 ? Nothing.USED_UP : Nothing.NOT_YET;
            }
            return claim(added.get(0), false);
        }
    }

    private Claim claim(Trial trial, boolean resumed) {
        Locks.Lock lock = study.locks()
                .claim(trial.id())
                .orElseThrow(() -> new IllegalStateException(
                        "another run holds trial " + trial.id() + "; was the store replaced while it was running?"));
        return new Claim(trial, lock, resumed);
    }
}
