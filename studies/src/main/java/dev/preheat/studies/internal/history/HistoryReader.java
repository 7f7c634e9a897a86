package dev.preheat.studies.internal.history;

import dev.preheat.Cache;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Progress;
import dev.preheat.Space;
import dev.preheat.studies.internal.table.Checksum;
import dev.preheat.studies.internal.table.Piece;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads history files into past tasks.
 *
 * <p>Every byte is read each time, but only what has changed is parsed. The results of each of the {@link Batches}
 * are cached under a digest of its bytes and of the study's columns and parameters.
 */
public final class HistoryReader {
    /** Part of every key. Raise it whenever the same bytes would give other rows or remarks. */
    private static final int VERSION = 3;

    /** Progress counts files, each in this many steps. */
    private static final long STEPS = 1000;

    private static final String STAGE = "reading history";

    private final Space space;
    private final Columns columns;
    private final Cache cache;
    private final Progress progress;

    public HistoryReader(Space space, Columns columns, Cache cache, Progress progress) {
        this.space = space;
        this.columns = columns;
        this.cache = cache;
        this.progress = progress;
    }

    /**
     * Returns the tasks oldest first: by their time column, or else in the natural order of their names.
     *
     * @param folder where relative patterns start
     * @param patterns files, folders and globs
     * @param notes hears, a sentence at a time, what was skipped, assumed or mapped
     * @throws dev.preheat.studies.InputException if a file is missing or cannot be understood
     * @throws CancellationException if the thread is interrupted
     */
    public List<PastTask> read(Path folder, List<String> patterns, Consumer<String> notes) {
        return read(Patterns.expand(folder, patterns, notes), notes);
    }

    /** Returns the tasks in these files, as for {@link #read(Path, List, Consumer)}. */
    public List<PastTask> read(List<Path> files, Consumer<String> notes) {
        if (files.isEmpty()) {
            return List.of();
        }
        Tasks tasks = new Tasks(new RowLayout(space, columns), files);
        try (Batches batches = new Batches(files)) {
            long study = studyDigest();
            PieceParser parser = null;
            for (List<Piece> batch = batches.next(); !batch.isEmpty(); batch = batches.next()) {
                String key = key(study, batch);
                double[] entry = key == null ? null : cache.get(key).orElse(null);
                if (entry == null) {
                    parser = parser == null ? new PieceParser(space, columns) : parser;
                    parse(batch, parser, key, tasks);
                } else {
                    List<Results> all = Results.unpack(entry);
                    for (int i = 0; i < batch.size(); i++) {
                        tasks.add(batch.get(i), all.get(i));
                    }
                }
                progress.update(STAGE, (long) (STEPS * tasks.filesDone()), STEPS * files.size());
            }
        }
        List<PastTask> finished = tasks.finish(notes);
        progress.update(STAGE, STEPS * files.size(), STEPS * files.size());
        return finished;
    }

    private void parse(List<Piece> batch, PieceParser parser, @Nullable String key, Tasks tasks) {
        List<Results> all = new ArrayList<>();
        for (Piece piece : batch) {
            Results results = parser.parse(piece, tasks.linesBefore(piece));
            tasks.add(piece, results);
            all.add(results);
        }
        if (key != null) {
            cache.put(key, Results.pack(all));
        }
    }

    /** Returns null if the batch is not to be cached. */
    private @Nullable String key(long study, List<Piece> batch) {
        Checksum digest = new Checksum();
        digest.add(study);
        long bytes = 0;
        for (Piece piece : batch) {
            if (!piece.hasDigest() || cache == Cache.NONE) {
                return null;
            }
            digest.add(piece.digest());
            bytes += piece.length();
        }
        return String.join("-", "rows", Long.toHexString(digest.value()), Long.toString(bytes));
    }

    /** Returns a digest of everything in the study that a file's results depend on. */
    private long studyDigest() {
        Checksum digest = new Checksum();
        digest.add(VERSION);
        digest.add(columns.outcomes());
        digest.add(columns.taskNames());
        digest.add(columns.varianceNames());
        digest.add(columns.time() == null ? List.of() : List.of(columns.time()));
        digest.add(columns.only());
        for (Parameter parameter : space.parameters()) {
            digest.add(
                    List.of(parameter.name(), parameter.type(), parameter.min(), parameter.max(), parameter.isLog()));
            digest.add(List.of(parameter.step().orElse(0), parameter.isOrdinal()));
            digest.add(parameter.values());
            digest.add(List.copyOf(parameter.conditions().keySet()));
            for (List<Object> values : parameter.conditions().values()) {
                digest.add(values);
            }
        }
        return digest.value();
    }
}
