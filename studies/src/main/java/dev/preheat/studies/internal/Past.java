package dev.preheat.studies.internal;

import dev.preheat.History;
import dev.preheat.PastTask;
import dev.preheat.Space;
import dev.preheat.studies.internal.table.Notes;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What is known before the current task's stored trials are replayed.
 *
 * @param others the history files' tasks in their order, then the store's in order of their first trial
 * @param own the history files' rows of the current task that are not in the store as well
 */
record Past(History others, PastTask own) {
    /**
     * Joins the two sources. A row that is in both, as when an export is read back, counts once. Results of the current
     * task that are not points of today's space cannot be its own, and become a past task.
     */
    static Past join(Space space, String task, List<PastTask> files, List<StoredTrial> trials, Consumer<String> notes) {
        StoredPoints points = new StoredPoints(space);
        PastTask.Builder own = PastTask.builder(task, space);
        PastTask.Builder earlier = PastTask.builder(task + " (earlier space)", space);
        Map<String, List<double[]>> stored = new LinkedHashMap<>();
        trials.stream()
                .sorted(Comparator.comparingLong(StoredTrial::id))
                .forEach(trial -> stored.computeIfAbsent(trial.task(), name -> new ArrayList<>()));
        for (StoredTrial trial : trials) {
            if (trial.evaluation() instanceof Evaluation.Result result) {
                points.row(trial.point()).ifPresent(row -> {
                    double[] whole =
                            joined(row, result.value(), result.knownVariance().orElse(Double.NaN));
                    stored.computeIfAbsent(trial.task(), name -> new ArrayList<>())
                            .add(whole);
                    if (trial.task().equals(task) && points.exact(trial.point()).isEmpty()) {
                        add(earlier, whole);
                    }
                });
            }
        }
        points.notes().forEach(notes);
        stored.values().removeIf(List::isEmpty);

        List<PastTask> others = new ArrayList<>();
        Map<String, PastTask.Builder> merged = new HashMap<>();
        for (PastTask file : files) {
            List<double[]> twins = stored.getOrDefault(file.name(), List.of());
            if (file.name().equals(task)) {
                for (int i : absentFrom(twins, file)) {
                    add(points.exact(file.point(i)).isPresent() ? own : earlier, whole(file, i));
                }
            } else if (twins.isEmpty()) {
                others.add(file);
            } else {
                PastTask.Builder builder = PastTask.builder(file.name(), space);
                absentFrom(twins, file).forEach(i -> add(builder, whole(file, i)));
                merged.put(file.name(), builder);
            }
        }
        stored.remove(task);
        stored.forEach((name, rows) -> {
            PastTask.Builder builder = merged.getOrDefault(name, PastTask.builder(name, space));
            rows.forEach(row -> add(builder, row));
            others.add(builder.build());
        });
        PastTask displaced = earlier.build();
        if (displaced.size() > 0) {
            others.add(displaced);
            notes.accept(Notes.count(displaced.size(), "result") + " of this task, from before its parameters changed,"
                    + " taken as the past task \"" + displaced.name() + "\"");
        }
        return new Past(History.of(others), own.build());
    }

    /** Returns the tasks without the results that the store has since corrected or forgotten, as an old export has them. */
    static List<PastTask> without(List<StoredTrial> retracted, List<PastTask> files, Space space) {
        StoredPoints points = new StoredPoints(space);
        Map<String, List<double[]>> rows = new HashMap<>();
        for (StoredTrial trial : retracted) {
            if (trial.evaluation() instanceof Evaluation.Result result) {
                points.row(trial.point())
                        .ifPresent(row -> rows.computeIfAbsent(trial.task(), name -> new ArrayList<>())
                                .add(joined(
                                        row,
                                        result.value(),
                                        result.knownVariance().orElse(Double.NaN))));
            }
        }
        List<PastTask> kept = new ArrayList<>();
        for (PastTask file : files) {
            List<double[]> gone = rows.get(file.name());
            if (gone == null) {
                kept.add(file);
                continue;
            }
            PastTask.Builder rest = PastTask.builder(file.name(), space);
            List<Integer> left = absentFrom(gone, file);
            left.forEach(i -> add(rest, whole(file, i)));
            if (!left.isEmpty()) {
                kept.add(rest.build());
            }
        }
        return kept;
    }

    /** Returns the tasks of two sets of files, with those of one name made one. */
    static List<PastTask> concat(List<PastTask> first, List<PastTask> second) {
        Map<String, PastTask> byName = new LinkedHashMap<>();
        first.forEach(task -> byName.put(task.name(), task));
        second.forEach(task -> byName.merge(task.name(), task, Past::concat));
        return List.copyOf(byName.values());
    }

    private static PastTask concat(PastTask first, PastTask second) {
        PastTask.Builder both = PastTask.builder(first.name(), first.space());
        for (PastTask part : List.of(first, second)) {
            for (int i = 0; i < part.size(); i++) {
                add(both, whole(part, i));
            }
        }
        return both.build();
    }

    /** Returns the indices of a task's rows that are left when each stored row has cancelled one equal to it. */
    private static List<Integer> absentFrom(List<double[]> stored, PastTask task) {
        // A buffer compares by content, with NaN equal to NaN.
        Map<DoubleBuffer, Integer> unmatched = new HashMap<>();
        stored.forEach(row -> unmatched.merge(DoubleBuffer.wrap(row), 1, Integer::sum));
        List<Integer> left = new ArrayList<>();
        for (int i = 0; i < task.size(); i++) {
            DoubleBuffer key = DoubleBuffer.wrap(whole(task, i));
            if (unmatched.getOrDefault(key, 0) > 0) {
                unmatched.merge(key, -1, Integer::sum);
            } else {
                left.add(i);
            }
        }
        return left;
    }

    private static double[] whole(PastTask task, int i) {
        return joined(task.row(i), task.value(i), task.variance(i).orElse(Double.NaN));
    }

    /** Returns the cells, then the value, then the variance. */
    private static double[] joined(double[] row, double value, double variance) {
        double[] whole = Arrays.copyOf(row, row.length + 2);
        whole[row.length] = value;
        whole[row.length + 1] = variance;
        return whole;
    }

    private static void add(PastTask.Builder builder, double[] whole) {
        int cells = whole.length - 2;
        builder.add(Arrays.copyOf(whole, cells), whole[cells], whole[cells + 1]);
    }
}
