package dev.preheat.studies;

import dev.preheat.Goal;
import dev.preheat.Outcomes;
import dev.preheat.Trial;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a study's store holds. It takes no model, and leaves out the history files.
 *
 * @param tasks in the order of their first trials; the current task is there even if it has none
 */
public record Status(List<Task> tasks) {
    /**
     * One task. A forgotten trial counts only under {@code forgotten}.
     *
     * @param best for each objective, its best measured value among the trials that are within the limits, if any are
     */
    public record Task(
            String name, long complete, long failed, long forgotten, List<Trial> pending, Map<String, Best> best) {}

    /** A measured value, and the id of the trial that gave it. */
    public record Best(long trial, double value) {}

    static Status of(List<StoredTrial> trials, String current, Outcomes outcomes) {
        Map<String, List<StoredTrial>> byTask = new LinkedHashMap<>();
        trials.forEach(trial ->
                byTask.computeIfAbsent(trial.task(), name -> new ArrayList<>()).add(trial));
        byTask.putIfAbsent(current, List.of());
        byTask.remove(""); // Where a salvage reserves the ids of lost trials.
        return new Status(byTask.entrySet().stream()
                .map(task -> task(task.getKey(), task.getValue(), outcomes))
                .toList());
    }

    private static boolean isWithinLimits(StoredTrial trial, Outcomes outcomes) {
        return outcomes.limits().stream().allMatch(limit -> {
            Measured measured = trial.outcomes().get(limit.outcome());
            return measured != null && limit.holds(measured.value());
        });
    }

    private static Task task(String name, List<StoredTrial> all, Outcomes outcomes) {
        List<StoredTrial> kept =
                all.stream().filter(trial -> !trial.forgotten()).toList();
        List<StoredTrial> complete = kept.stream()
                .filter(trial -> trial.evaluation() instanceof Evaluation.Result)
                .toList();
        List<Trial> pending = kept.stream()
                .filter(trial -> trial.evaluation() == null)
                .map(trial -> new Trial(trial.id(), trial.point()))
                .toList();
        Map<String, Best> best = new LinkedHashMap<>();
        outcomes.objectives().forEach((objective, goal) -> {
            for (StoredTrial trial : complete) {
                Measured measured = trial.outcomes().get(objective);
                if (measured != null && isWithinLimits(trial, outcomes)) {
                    best.merge(
                            objective,
                            new Best(trial.id(), measured.value()),
                            (old, next) -> (goal == Goal.MAXIMIZE ? next.value > old.value : next.value < old.value)
                                    ? next
                                    : old);
                }
            }
        });
        int failed = kept.size() - complete.size() - pending.size();
        return new Task(
                name, complete.size(), failed, all.size() - kept.size(), pending, Collections.unmodifiableMap(best));
    }
}
