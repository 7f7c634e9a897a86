package dev.preheat.studies.internal.store;

import dev.preheat.Goal;
import dev.preheat.Point;
import dev.preheat.Trial;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The trials of every task of one study. Any number of threads and processes may share it. */
public final class Store implements AutoCloseable {
    private static final String SELECT =
            "SELECT id, task, params, state, value, variance, failure, revision FROM trials";
    private static final String NEXT_REVISION = "(SELECT coalesce(max(revision), 0) + 1 FROM trials)";

    /**
     * How far a task has got.
     *
     * @param started the pending trials that some run has taken on, oldest first
     */
    public record Tally(long complete, long failed, List<StoredTrial> started) {
        public long finished() {
            return complete + failed;
        }
    }

    private final Path file;
    private final Database database;

    private Store(Path file, Database database) {
        this.file = file;
        this.database = database;
    }

    /**
     * Opens a store. Its file appears with the first trial.
     *
     * @throws InputException if the file is no store, is from a newer version, or has another objective or goal
     */
    public static Store open(Path file, String objective, Goal goal) {
        Format format = new Format(file, objective, goal);
        Database database = new Database(file, format);
        long version = database.read(0L, format::check);
        if (version > 0 && version < Format.VERSION) {
            database.write(format::check);
        }
        return new Store(file, database);
    }

    /** Returns the trials added or finished after a revision, in that order. Revision 0 gives them all. */
    public List<StoredTrial> since(long revision) {
        return database.read(
                List.of(), sql -> sql.query(SELECT + " WHERE revision > ? ORDER BY revision", this::trial, revision));
    }

    public Tally tally(String task) {
        String count = "SELECT count(*) FROM trials WHERE task = ? AND state = ?";
        String started = SELECT + " WHERE task = ? AND state = 'pending' AND by_run ORDER BY id";
        return database.read(
                new Tally(0, 0, List.of()),
                sql -> new Tally(
                        sql.number(count, task, "complete"),
                        sql.number(count, task, "failed"),
                        sql.query(started, this::trial, task)));
    }

    /** Adds pending trials, all or none. Those added {@code byRun} are taken up again if their run dies. */
    public List<Trial> add(String task, List<Point> points, boolean byRun) {
        if (points.isEmpty()) {
            return List.of();
        }
        return database.write(sql -> {
            List<Trial> trials = new ArrayList<>();
            for (Point point : points) {
                trials.add(new Trial(insert(sql, task, point, byRun), point));
            }
            return List.copyOf(trials);
        });
    }

    /** Adds a trial that is already finished, and returns its id. */
    public long addFinished(String task, Point point, Evaluation evaluation) {
        return database.write(sql -> {
            long id = insert(sql, task, point, false);
            conclude(sql, id, evaluation);
            return id;
        });
    }

    /**
     * Finishes a trial. Returns false, and changes nothing, if it already has that outcome.
     *
     * @throws IllegalArgumentException if there is no such trial, or it has another outcome
     */
    public boolean finish(long id, Evaluation evaluation) {
        if (!Files.exists(file)) {
            throw new IllegalArgumentException("there is no trial " + id + ", since " + file + " does not exist");
        }
        return database.write(sql -> {
            List<StoredTrial> found = sql.query(SELECT + " WHERE id = ?", this::trial, id);
            if (found.isEmpty()) {
                throw new IllegalArgumentException("there is no trial " + id + " in " + file);
            }
            Evaluation earlier = found.get(0).evaluation();
            if (earlier == null) {
                conclude(sql, id, evaluation);
                return true;
            }
            if (earlier.equals(evaluation)
                    || (earlier instanceof Evaluation.Failure && evaluation instanceof Evaluation.Failure)) {
                return false;
            }
            throw new IllegalArgumentException("trial " + id + " is already finished, with " + earlier
                    + "; it cannot be changed to " + evaluation);
        });
    }

    @Override
    public void close() {
        database.close();
    }

    private static long insert(Sql sql, String task, Point point, boolean byRun) throws SQLException {
        sql.update(
                "INSERT INTO trials (task, params, state, by_run, revision) VALUES (?, ?, 'pending', ?, "
                        + NEXT_REVISION + ")",
                task,
                Json.write(point),
                byRun);
        return sql.number("SELECT last_insert_rowid()");
    }

    private static void conclude(Sql sql, long id, Evaluation evaluation) throws SQLException {
        sql.update(
                "UPDATE trials SET state = ?, value = ?, variance = ?, failure = ?, revision = " + NEXT_REVISION
                        + ", finished = strftime('%Y-%m-%dT%H:%M:%fZ') WHERE id = ?",
                StoredTrial.state(evaluation),
                evaluation instanceof Evaluation.Result result ? result.value() : null,
                evaluation instanceof Evaluation.Result result ? result.variance() : null,
                evaluation instanceof Evaluation.Failure failure ? failure.cause() : null,
                id);
    }

    private StoredTrial trial(ResultSet row) throws SQLException {
        long id = row.getLong("id");
        try {
            Point point = Point.of(Json.parseObject(row.getString("params")));
            return new StoredTrial(id, row.getString("task"), point, evaluation(row), row.getLong("revision"));
        } catch (IllegalArgumentException e) {
            throw new InputException(file, 0, "trial " + id + " is damaged: " + e.getMessage(), e);
        }
    }

    private static @Nullable Evaluation evaluation(ResultSet row) throws SQLException {
        return switch (row.getString("state")) {
            case "complete" ->
                new Evaluation.Result(
                        number(row, "value"), row.getObject("variance") == null ? null : number(row, "variance"));
            case "failed" -> new Evaluation.Failure(Objects.requireNonNullElse(row.getString("failure"), ""));
            default -> null;
        };
    }

    /** SQLite lets an edit by hand put text in a numeric column, and JDBC would read that as zero. */
    private static double number(ResultSet row, String column) throws SQLException {
        if (row.getObject(column) instanceof Number number) {
            return number.doubleValue();
        }
        throw new IllegalArgumentException("its " + column + " is not a number");
    }
}
