package dev.preheat.spark.internal;

import dev.preheat.Progress;
import dev.preheat.studies.internal.Backend;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.history.Patterns;
import dev.preheat.studies.internal.run.Evaluator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Evaluates on executors, and leaves there the history that a study names by URIs. */
public final class SparkBackend implements Backend, AutoCloseable {
    private final Supplier<SparkSession> start;
    private @Nullable SparkSession session;

    /** Creates a backend that asks for its session once, when it first has work. */
    public SparkBackend(Supplier<SparkSession> start) {
        this.start = start;
    }

    @Override
    public boolean claims(String entry) {
        return Patterns.isUri(entry);
    }

    @Override
    public Optional<Remote> open(StudyFile file, Set<String> wanted, Progress progress, Consumer<String> notes) {
        List<String> entries = file.history().stream().filter(this::claims).toList();
        if (entries.isEmpty()) {
            return Optional.empty();
        }
        Sources sources = Sources.find(session().sparkContext().hadoopConfiguration(), file.folder(), entries, notes);
        return sources.isEmpty()
                ? Optional.empty()
                : Optional.of(Lake.open(session(), file, sources, wanted, progress, notes));
    }

    @Override
    public Evaluator place(Evaluator evaluator) {
        Evaluations evaluations = new Evaluations(session().sparkContext(), evaluator);
        return evaluations::evaluate;
    }

    /** Stops the session, if one was started. */
    @Override
    public synchronized void close() {
        if (session != null) {
            session.stop();
        }
    }

    private synchronized SparkSession session() {
        if (session == null) {
            session = start.get();
        }
        return session;
    }
}
