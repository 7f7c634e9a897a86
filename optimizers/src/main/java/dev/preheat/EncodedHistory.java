package dev.preheat;

import dev.preheat.internal.data.Archived;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.space.Domain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A history as models see it: the tasks at hand, then the sample of its archive, if it has one.
 *
 * @param rows in the whole history
 * @param archived null unless the sample leaves something out
 */
record EncodedHistory(
        List<String> names,
        List<Samples> tasks,
        long rows,
        @Nullable Archived archived) {
    /** Cost and success only steer the search, so their models see at most this many rows of this many recent tasks. */
    private static final int STEERING_ROWS = 2000;

    private static final int STEERING_TASKS = 16;

    /** Returns one outcome's history. Tasks that lack it are left out. */
    static EncodedHistory of(History history, OutcomeView view, Domain domain) {
        boolean steers = view.kind() == OutcomeView.Kind.LOG_COST || view.kind() == OutcomeView.Kind.SUCCESS;
        List<PastTask> all = history.all();
        List<PastTask> recent = all.subList(steers ? Math.max(0, all.size() - STEERING_TASKS) : 0, all.size());
        List<PastTask> viewed =
                recent.stream().map(view::of).filter(task -> task.size() > 0).toList();
        Goal goal = view.goal();
        List<String> names = viewed.stream().map(PastTask::name).toList();
        List<Samples> tasks = viewed.stream()
                .map(task -> Samples.of(task, domain, goal))
                .map(task -> steers ? task.sample(STEERING_ROWS / viewed.size()) : task)
                .toList();
        long rows = tasks.stream().mapToLong(Samples::size).sum();
        Archive archive = history.archive();
        if (archive == null || steers) {
            return new EncodedHistory(names, tasks, rows, null);
        }
        Archived archived = new Archived(view.of(archive), domain.space(), goal);
        Survey survey = archived.survey();
        if (survey.isWhole()) {
            // All of a small archive is at hand now, so its tasks take their place in time, before the others.
            Map<String, Samples> kept = new HashMap<>();
            survey.sample().forEach(task -> kept.put(task.name(), task.kept()));
            List<String> older = archived.inOrder();
            return new EncodedHistory(
                    Stream.concat(older.stream(), names.stream()).toList(),
                    Stream.concat(older.stream().map(name -> Objects.requireNonNull(kept.get(name))), tasks.stream())
                            .toList(),
                    rows + survey.rows(),
                    null);
        }
        return new EncodedHistory(
                Stream.concat(names.stream(), survey.sample().stream().map(Survey.Drawn::name))
                        .toList(),
                Stream.concat(tasks.stream(), survey.kept().stream()).toList(),
                rows + survey.rows(),
                archived);
    }

    /** Returns the names of the first {@code count} tasks, which may go on past the sample into the archive. */
    List<String> names(int count) {
        if (count == names.size() || archived == null) {
            return names;
        }
        List<String> all = archived.names();
        return Stream.concat(
                        names.stream(),
                        all.stream().skip(archived.survey().sample().size()))
                .toList();
    }
}
