package dev.preheat.studies.internal;

import dev.preheat.History;
import dev.preheat.Outcomes;
import dev.preheat.PastTask;
import dev.preheat.Space;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.table.Notes;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What is known before the current task's stored trials are replayed.
 *
 * @param others the history files' tasks in their order, then the store's in order of their first trial
 * @param own what the history files have on the current task that is not in the store as well
 */
record Past(History others, List<Observation> own) {
    /**
     * Joins the two sources. A row that is in both, as when an export is read back, counts once, and not at all if the
     * store has since corrected or forgotten it. Results of the current task that are not points of today's space cannot
     * be its own, and become a past task.
     *
     * @param replaced what corrected trials were before
     */
    static Past join(
            StudyFile study,
            List<PastTask> files,
            List<StoredTrial> trials,
            List<StoredTrial> replaced,
            Consumer<String> notes) {
        Space space = study.space();
        Outcomes outcomes = study.outcomes();
        StoredPoints points = new StoredPoints(space);
        List<StoredTrial> kept =
                trials.stream().filter(trial -> !trial.forgotten()).toList();
        Map<String, List<Observation>> stored = byTask(kept, points, study);
        points.notes().forEach(notes);
        List<StoredTrial> ever = new ArrayList<>(trials);
        ever.addAll(replaced);
        Map<String, List<Observation>> twins =
                files.isEmpty() ? Map.of() : byTask(ever, new StoredPoints(space), study);

        List<StoredTrial> displaced = kept.stream()
                .filter(trial -> trial.task().equals(study.task())
                        && trial.evaluation() instanceof Evaluation.Result
                        && points.exact(trial.point()).isEmpty())
                .toList();
        List<Observation> earlier =
                new ArrayList<>(byTask(displaced, points, study).getOrDefault(study.task(), List.of()));
        List<Observation> own = new ArrayList<>();
        List<PastTask> others = new ArrayList<>();
        for (PastTask file : files) {
            if (!file.name().equals(study.task()) && !twins.containsKey(file.name())) {
                others.add(file);
                continue;
            }
            List<Observation> rest =
                    Observation.minus(Observation.of(file, outcomes), twins.getOrDefault(file.name(), List.of()));
            if (file.name().equals(study.task())) {
                rest.forEach(each -> (points.exact(points.point(each)).isPresent() ? own : earlier).add(each));
            } else if (stored.containsKey(file.name())) {
                stored.get(file.name()).addAll(0, rest);
            } else if (!rest.isEmpty()) {
                others.add(Observation.task(file.name(), space, outcomes, rest));
            }
        }
        stored.remove(study.task());
        stored.forEach((name, observations) -> others.add(Observation.task(name, space, outcomes, observations)));
        PastTask before = Observation.task(study.task() + " (earlier space)", space, outcomes, earlier);
        if (before.size() > 0) {
            others.add(before);
            notes.accept(Notes.count(before.size(), "result") + " of this task, from before its parameters changed,"
                    + " taken as the past task \"" + before.name() + "\"");
        }
        return new Past(History.of(others), own);
    }

    /** Returns the tasks of two sets of files, with those of one name made one. */
    static List<PastTask> concat(List<PastTask> first, List<PastTask> second, Outcomes outcomes) {
        Map<String, PastTask> byName = new LinkedHashMap<>();
        first.forEach(task -> byName.put(task.name(), task));
        second.forEach(task -> byName.merge(task.name(), task, (here, there) -> {
            List<Observation> both = new ArrayList<>(Observation.of(here, outcomes));
            both.addAll(Observation.of(there, outcomes));
            return Observation.task(here.name(), here.space(), outcomes, both);
        }));
        return List.copyOf(byName.values());
    }

    /** Returns the tasks that have a finished trial, in order of their first trials. */
    private static Map<String, List<Observation>> byTask(
            List<StoredTrial> trials, StoredPoints points, StudyFile study) {
        Map<String, List<Observation>> tasks = new LinkedHashMap<>();
        trials.stream()
                .sorted(Comparator.comparingLong(StoredTrial::id))
                .forEach(trial -> tasks.putIfAbsent(trial.task(), new ArrayList<>()));
        StoredPoints unnoted = new StoredPoints(study.space());
        for (StoredTrial trial : trials) {
            if (trial.evaluation() != null) {
                (trial.evaluation() instanceof Evaluation.Result ? points : unnoted)
                        .row(trial.point())
                        .ifPresent(row -> tasks.computeIfAbsent(trial.task(), name -> new ArrayList<>())
                                .addAll(Observation.of(trial, row, study.outcomes())));
            }
        }
        tasks.values().removeIf(List::isEmpty);
        return tasks;
    }
}
