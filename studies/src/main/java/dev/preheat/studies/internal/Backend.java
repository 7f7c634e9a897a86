package dev.preheat.studies.internal;

import dev.preheat.Archive;
import dev.preheat.PastTask;
import dev.preheat.Progress;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.run.Evaluator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Where a study's trials are evaluated and its remote history is read: on this machine, or on a cluster. */
public interface Backend {
    /** This machine. It reads {@code file:} URIs as plain paths, and refuses others. */
    Backend LOCAL = new Backend() {};

    /**
     * History that stays where it is.
     *
     * @param fetched the tasks that were asked for, whole
     * @param archive all other tasks
     */
    record Remote(List<PastTask> fetched, Archive archive) {}

    /** Returns whether an entry of a study's {@code history} is for {@link #open} to read. */
    default boolean claims(String entry) {
        return false;
    }

    /**
     * Reads the entries that this backend claims, if there are any.
     *
     * @param wanted the tasks to fetch, because this machine has rows of them too
     */
    default Optional<Remote> open(StudyFile file, Set<String> wanted, Progress progress, Consumer<String> notes) {
        return Optional.empty();
    }

    /** Returns an evaluator that runs this one here. */
    default Evaluator place(Evaluator evaluator) {
        return evaluator;
    }
}
