package dev.preheat.internal.data;

import dev.preheat.Archive;
import dev.preheat.Goal;
import dev.preheat.Space;
import dev.preheat.internal.data.Survey.Drawn;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An archive with its survey, and what the models ask of it. */
public final class Archived {
    private final Archive archive;
    private final Survey survey;
    private @Nullable List<String> names;

    public Archived(Archive archive, Space space, Goal goal) {
        this.archive = archive;
        survey = archive.reduce(new Passes.Surveying(space, goal));
    }

    public Survey survey() {
        return survey;
    }

    /** Returns the names of all tasks: those of the survey's sample, then the others alphabetically. */
    public synchronized List<String> names() {
        if (names == null) {
            Set<String> all = new LinkedHashSet<>();
            survey.sample().stream().map(Drawn::name).forEach(all::add);
            all.addAll(archive.reduce(new Passes.Listing()));
            names = List.copyOf(all);
        }
        return names;
    }

    /** Returns the names of all tasks, oldest first. */
    public List<String> inOrder() {
        return archive.oldestFirst(names());
    }

    /** Returns what some work makes of each of the named tasks, whole, where they live. */
    public List<double[]> map(Setup setup, String stage, List<String> tasks, TaskWork work) {
        if (tasks.isEmpty()) {
            return List.of();
        }
        Set<String> only = tasks.size() == survey.tasks() ? null : Set.copyOf(tasks);
        Map<String, double[]> results = archive.reduce(
                new Passes.Mapping(stage, setup.domain().space(), setup.goal(), setup.options(), only, work));
        return tasks.stream()
                .map(name -> Objects.requireNonNull(results.get(name), "the history changed while it was in use"))
                .toList();
    }

    public <T extends Serializable> T reduce(Archive.Pass<T> pass) {
        return archive.reduce(pass);
    }
}
