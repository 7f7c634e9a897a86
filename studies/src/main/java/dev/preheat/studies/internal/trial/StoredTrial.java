package dev.preheat.studies.internal.trial;

import dev.preheat.Point;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One row of the store.
 *
 * @param id counts from 1 across all tasks
 * @param point as it was asked for, which today's space may no longer hold
 * @param evaluation the first objective's {@link Evaluation.Result}, a {@link Evaluation.Failure}, or null while pending
 * @param revision rises with every change to any trial
 * @param outcomes all that was measured, by name. A pending or failed trial may have some too
 */
public record StoredTrial(
        long id,
        String task,
        Point point,
        @Nullable Evaluation evaluation,
        long revision,
        Map<String, Measured> outcomes,
        boolean forgotten) {
    /** Returns {@code pending}, {@code complete} or {@code failed}. */
    public String state() {
        if (evaluation == null) {
            return "pending";
        }
        return evaluation instanceof Evaluation.Result ? "complete" : "failed";
    }

    /** Returns how it ended, with every digit: {@code value 1.5}, {@code size 3.0, latency 12.0} or {@code a failure}. */
    public String ending() {
        return evaluation instanceof Evaluation.Failure || (evaluation != null && outcomes.size() == 1)
                ? evaluation.toString()
                : outcomes.entrySet().stream()
                        .map(outcome -> outcome.getKey() + " " + outcome.getValue())
                        .collect(Collectors.joining(", "));
    }

    /** Returns this trial with another ending. */
    public StoredTrial ended(@Nullable Evaluation how, Map<String, Measured> measured) {
        return new StoredTrial(id, task, point, how, revision, measured, false);
    }
}
