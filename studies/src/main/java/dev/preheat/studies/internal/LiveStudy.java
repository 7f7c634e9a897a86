package dev.preheat.studies.internal;

import dev.preheat.Assessment;
import dev.preheat.Cache;
import dev.preheat.History;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Progress;
import dev.preheat.Trial;
import dev.preheat.studies.internal.cache.DiskCache;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.history.Export;
import dev.preheat.studies.internal.history.HistoryReader;
import dev.preheat.studies.internal.store.Locks;
import dev.preheat.studies.internal.store.Salvage;
import dev.preheat.studies.internal.store.Store;
import dev.preheat.studies.internal.table.PointsFile;
import dev.preheat.studies.internal.trial.Change;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.Salvaged;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.Writer;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One task of a study, open for asking and telling. History is read when a model is first needed; the task's own trials
 * are followed as any process changes them, and so are corrections to any task. Telling needs no model, and never waits for one.
 */
public final class LiveStudy implements AutoCloseable {
    /** Each suggestion of a batch accounts for all before it, so a mistyped count must not start. */
    public static final int LARGEST_BATCH = 10_000;

    private static final Logger LOG = System.getLogger("dev.preheat.studies.Study");

    private final StudyFile file;
    private final Store store;
    private final Locks locks;
    private final Backend backend;
    private final Progress progress;
    private final Consumer<Optimizer.Builder> configure;
    private final Set<String> noted = ConcurrentHashMap.newKeySet();
    private @Nullable Loaded loaded;

    private record Loaded(History history, Replica replica) {}

    /** Opens the store. {@code configure} has the last word on the optimizer, such as its engine. */
    public LiveStudy(StudyFile file, Backend backend, Progress progress, Consumer<Optimizer.Builder> configure) {
        this.file = file;
        this.backend = backend;
        this.progress = progress;
        this.configure = configure;
        this.store = Store.open(file.store(), file.outcomes());
        this.locks = new Locks(file.store());
    }

    /** Reads a study file, and logs its notes. */
    public static StudyFile read(Path path) {
        return StudyFile.read(path, sentence -> LOG.log(Level.INFO, sentence));
    }

    /** Rebuilds a study's store if it is damaged. */
    public static Optional<Salvaged> salvage(StudyFile file) {
        return Salvage.of(file.store(), file.outcomes());
    }

    public StudyFile file() {
        return file;
    }

    Store store() {
        return store;
    }

    Locks locks() {
        return locks;
    }

    public Backend backend() {
        return backend;
    }

    /** Returns the past tasks on this machine, from history files and the store. */
    public synchronized History history() {
        return load().history;
    }

    /** Returns the task's stored trials, with the finished ones in the order they were told. */
    public List<StoredTrial> trials() {
        return store.since(0).stream()
                .filter(trial -> trial.task().equals(file.task()) && !trial.forgotten())
                .toList();
    }

    /** Returns the stored trials of all tasks, by id, without those that were forgotten. */
    public List<StoredTrial> allTrials() {
        return everStored().stream().filter(trial -> !trial.forgotten()).toList();
    }

    /** As {@link #allTrials}, with the forgotten ones. */
    public List<StoredTrial> everStored() {
        return store.since(0).stream()
                .sorted(Comparator.comparingLong(StoredTrial::id))
                .toList();
    }

    /** Writes the stored trials of all tasks as CSV that a study's history reads back. */
    public void export(Writer out) {
        Export.write(
                out,
                file.space(),
                file.columns(),
                allTrials().stream().map(Export.Entry::of).toList());
    }

    /** Reads a table with a point of this study's space in each row. */
    public List<Point> readPoints(Path table, Consumer<String> notes) {
        return PointsFile.read(table, file.space(), notes);
    }

    /** Puts a question to the optimizer, brought up to date. The question must not ask or tell. */
    public synchronized <T> T query(Function<Optimizer, T> question) {
        return question.apply(synced().optimizer());
    }

    /** As {@link Optimizer#front(Point)}, with as few digits as a suggestion has. The context may be empty. */
    public synchronized List<Assessment> front(Point context) {
        return synced().front(context);
    }

    /** Returns {@code count} stored trials, or fewer if a finite space is used up. */
    public List<Trial> ask(int count) {
        if (count < 1 || count > LARGEST_BATCH) {
            throw new IllegalArgumentException("asked for " + count + " trials; expected 1 to " + LARGEST_BATCH);
        }
        history(); // Read outside the turn, so that other processes do not wait for it.
        try (Locks.Lock turn = locks.turn(file.task())) {
            return store.add(file.task(), suggest(count), false);
        }
    }

    /** Returns the next points. The caller holds the task's turn until it has stored them. */
    synchronized List<Point> suggest(int count) {
        return synced().suggest(count);
    }

    /** Returns whether a stored point is one that could be suggested today. */
    boolean allows(Point point) {
        return new StoredPoints(file.space())
                .exact(point)
                .filter(file.space()::contains)
                .isPresent();
    }

    /** Stores a pending trial at a point that is being evaluated without having been asked for. */
    public Trial track(Point point) {
        return store.add(file.task(), List.of(file.space().normalize(point)), false)
                .get(0);
    }

    /**
     * Finishes a trial. Telling the same again changes nothing.
     *
     * @throws IllegalArgumentException if it is refused; or, once the others are stored, if an outcome is missing or bad
     */
    public Change tell(long trial, Evaluation evaluation) {
        return store.tell(trial, evaluation, Change.Mode.TELL).requireWhole();
    }

    /** As {@link #tell(long, Evaluation)}, for a new trial at a point that was not asked for. */
    public Change tell(Point point, Evaluation evaluation) {
        return store.addFinished(file.task(), file.space().normalize(point), evaluation)
                .requireWhole();
    }

    /** Corrects a trial, or brings a forgotten one back. */
    public Change replace(long trial, Evaluation evaluation) {
        return store.tell(trial, evaluation, Change.Mode.REPLACE);
    }

    /** Takes a trial out of the model and the export, and returns it as it was. */
    public StoredTrial forget(long trial) {
        return store.forget(trial);
    }

    @Override
    public synchronized void close() {
        try (store) {
            if (loaded != null) {
                loaded.replica.optimizer().close();
            }
        }
    }

    private Replica synced() {
        Replica replica = load().replica;
        List<StoredTrial> changes = store.since(replica.revision());
        if (!replica.canFollow(changes)) {
            loaded = null;
            replica.optimizer().close();
            return load().replica;
        }
        replica.apply(changes);
        return replica;
    }

    private Loaded load() {
        if (loaded == null) {
            Cache cache = DiskCache.beside(file.path());
            List<PastTask> files = new HistoryReader(file.space(), file.columns(), cache, progress)
                    .read(
                            file.folder(),
                            file.history().stream()
                                    .filter(entry -> !backend.claims(entry))
                                    .toList(),
                            this::note);
            List<StoredTrial> trials = store.since(0);
            Set<String> here = new HashSet<>(Set.of(file.task()));
            files.forEach(task -> here.add(task.name()));
            trials.forEach(trial -> here.add(trial.task()));
            Optional<Backend.Remote> remote = backend.open(file, here, progress, this::note);
            List<PastTask> all = remote.map(found -> Past.concat(files, found.fetched(), file.outcomes()))
                    .orElse(files);
            Past past = Past.join(file, all, trials, store.replaced(), this::note);
            Optimizer.Builder builder = Optimizer.builder(file.space(), file.outcomes())
                    .history(remote.map(found -> History.of(past.others().tasks(), found.archive()))
                            .orElse(past.others()))
                    .method(file.method())
                    .model(file.model())
                    .seed(file.seed())
                    .cache(cache)
                    .progress(progress);
            configure.accept(builder);
            Replica replica = new Replica(builder.build(), file, past.own());
            replica.apply(trials);
            loaded = new Loaded(past.others(), replica);
        }
        return loaded;
    }

    /** A correction has the history read again, and the same notes need no repeating. */
    private void note(String sentence) {
        if (noted.add(sentence)) {
            LOG.log(Level.INFO, sentence);
        }
    }
}
