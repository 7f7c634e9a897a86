package dev.preheat;

import dev.preheat.internal.data.Archived;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.space.Domain;
import java.util.List;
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
    static EncodedHistory of(History history, Domain domain, Goal goal) {
        List<String> names = history.tasks().stream().map(PastTask::name).toList();
        List<Samples> tasks = history.tasks().stream()
                .map(task -> Samples.of(task, domain, goal))
                .toList();
        Archive archive = history.archive();
        if (archive == null) {
            return new EncodedHistory(names, tasks, history.size(), null);
        }
        Archived archived = new Archived(archive, domain.space(), goal);
        Survey survey = archived.survey();
        return new EncodedHistory(
                Stream.concat(names.stream(), survey.sample().stream().map(Survey.Drawn::name))
                        .toList(),
                Stream.concat(tasks.stream(), survey.kept().stream()).toList(),
                history.size() + survey.rows(),
                survey.isWhole() ? null : archived);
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
