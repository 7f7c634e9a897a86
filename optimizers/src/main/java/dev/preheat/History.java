package dev.preheat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The past tasks that warm up an optimizer. Immutable. */
public final class History {

    private final List<PastTask> all;
    private final List<PastTask> tasks;
    private final @Nullable Archive archive;

    private History(List<PastTask> tasks, @Nullable Archive archive) {
        this.archive = archive;
        Set<String> names = new HashSet<>();
        for (PastTask task : tasks) {
            if (!names.add(task.name())) {
                throw new IllegalArgumentException("two past tasks are named \"" + task.name() + "\"");
            }
        }
        all = List.copyOf(tasks);
        this.tasks = tasks.stream()
                .filter(task -> task.size() > 0 || !task.outcomes().isEmpty())
                .toList();
    }

    /** Returns a history of these tasks, whose names must differ. */
    public static History of(PastTask... tasks) {
        return new History(List.of(tasks), null);
    }

    /** Returns a history of these tasks, whose names must differ. */
    public static History of(List<PastTask> tasks) {
        return new History(tasks, null);
    }

    /** Returns a history of some tasks at hand and of an archive that holds none of them. */
    public static History of(List<PastTask> tasks, Archive archive) {
        return new History(tasks, archive);
    }

    /** Returns the tasks at hand that have results. */
    public List<PastTask> tasks() {
        return tasks;
    }

    /** Returns the number of results in all tasks, counting the outcome that has most in each. */
    public long size() {
        return tasks.stream()
                .mapToLong(task -> task.outcomes().stream()
                        .mapToInt(outcome -> task.outcome(outcome).size())
                        .reduce(task.size(), Math::max))
                .sum();
    }

    /** Returns the tasks at hand, with those that have only failures. */
    List<PastTask> all() {
        return all;
    }

    @Nullable
    Archive archive() {
        return archive;
    }
}
