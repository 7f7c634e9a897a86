package dev.preheat.studies.internal.trial;

import dev.preheat.Point;
import org.jspecify.annotations.Nullable;

/**
 * One row of the store.
 *
 * @param id counts from 1 across all tasks
 * @param point as it was asked for, which today's space may no longer hold
 * @param evaluation null while the trial is pending
 * @param revision rises with every trial added or finished, so it orders finished trials as they were told
 */
public record StoredTrial(
        long id, String task, Point point, @Nullable Evaluation evaluation, long revision) {
    /** Returns {@code pending}, {@code complete} or {@code failed}. */
    public String state() {
        return state(evaluation);
    }

    public static String state(@Nullable Evaluation evaluation) {
        if (evaluation == null) {
            return "pending";
        }
        return evaluation instanceof Evaluation.Result ? "complete" : "failed";
    }
}
