package dev.preheat.studies.internal.store;

import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Trial;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.trial.Change;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The trials of every task of one study. Any number of threads and processes may share it. */
public final class Store implements AutoCloseable {
    private static final String OF_TASK = " WHERE task = ? AND forgotten IS NULL";

    /**
     * How far a task has got, without its forgotten trials.
     *
     * @param cost of the finished trials together, or 0 if the study names no cost
     * @param started the pending trials that some run has taken on, oldest first
     */
    public record Tally(long complete, long failed, double cost, List<StoredTrial> started) {
        public long finished() {
            return complete + failed;
        }
    }

    private final Path file;
    private final Outcomes outcomes;
    private final Database database;
    private final Rows rows;

    private Store(Path file, Outcomes outcomes, Database database) {
        this.file = file;
        this.outcomes = outcomes;
        this.database = database;
        this.rows = new Rows(file, outcomes.names().get(0));
    }

    /**
     * Opens a store and checks all of it. Its file appears with the first trial, and one of an earlier format is migrated
     * by the first change.
     *
     * @throws InputException if the file is no store, is damaged or from a newer version, or has another objective
     */
    public static Store open(Path file, Outcomes outcomes) {
        Database database = new Database(file, new Format(file, outcomes));
        database.read(false, sql -> true);
        return new Store(file, outcomes, database);
    }

    /**
     * Returns the trials that changed after a revision, forgotten ones included, with the finished ones in the order they
     * were first told. Revision 0 gives them all.
     */
    public List<StoredTrial> since(long revision) {
        return database.read(
                List.of(),
                sql -> rows.select(sql, "WHERE revision > ? ORDER BY coalesce(first_told, revision)", revision));
    }

    /** Returns what trials were before they were corrected, oldest first. */
    public List<StoredTrial> replaced() {
        return database.read(List.of(), rows::replaced);
    }

    public Tally tally(String task) {
        return database.read(new Tally(0, 0, 0, List.of()), sql -> {
            String count = "SELECT count(*) FROM " + Format.trials(sql) + OF_TASK + " AND state = ?";
            return new Tally(
                    sql.number(count, task, "complete"),
                    sql.number(count, task, "failed"),
                    cost(sql, task),
                    rows.select(sql, OF_TASK + " AND state = 'pending' AND by_run ORDER BY id", task));
        });
    }

    /** Adds pending trials, all or none. Those added {@code byRun} are taken up again if their run dies. */
    public List<Trial> add(String task, List<Point> points, boolean byRun) {
        if (points.isEmpty()) {
            return List.of();
        }
        return database.write(sql -> {
            List<Trial> trials = new ArrayList<>();
            for (Point point : points) {
                trials.add(new Trial(rows.insert(sql, task, point, byRun), point));
            }
            return List.copyOf(trials);
        });
    }

    /** Adds a trial and tells it, in one step. */
    public Change addFinished(String task, Point point, Evaluation evaluation) {
        // What will be refused must not leave a new store behind.
        Change.of(new StoredTrial(0, task, point, null, 0, Map.of(), false), evaluation, outcomes, Change.Mode.TELL);
        return database.write(sql -> tell(sql, rows.insert(sql, task, point, false), evaluation, Change.Mode.TELL));
    }

    /**
     * Tells a trial how it ended.
     *
     * @throws IllegalArgumentException if there is no such trial, or {@link Change#of} refuses
     */
    public Change tell(long id, Evaluation evaluation, Change.Mode mode) {
        requireFile(id);
        return database.write(sql -> tell(sql, id, evaluation, mode));
    }

    /**
     * Marks a trial as forgotten, and returns it as it was.
     *
     * @throws IllegalArgumentException if there is no such trial
     */
    public StoredTrial forget(long id) {
        requireFile(id);
        return database.write(sql -> {
            StoredTrial trial = find(sql, id);
            if (!trial.forgotten()) {
                rows.forget(sql, id);
            }
            return trial;
        });
    }

    @Override
    public void close() {
        database.close();
    }

    private Change tell(Sql sql, long id, Evaluation evaluation, Change.Mode mode) throws SQLException {
        Change change = Change.of(find(sql, id), evaluation, outcomes, mode);
        if (change.isMade()) {
            rows.update(sql, change.after());
        }
        return change;
    }

    private StoredTrial find(Sql sql, long id) throws SQLException {
        List<StoredTrial> found = rows.select(sql, "WHERE id = ?", id);
        if (found.isEmpty()) {
            throw new IllegalArgumentException("there is no trial " + id + " in " + file);
        }
        return found.get(0);
    }

    private void requireFile(long id) {
        if (!Files.exists(file)) {
            throw new IllegalArgumentException("there is no trial " + id + ", since " + file + " does not exist");
        }
    }

    private double cost(Sql sql, String task) throws SQLException {
        String name = outcomes.cost().orElse(null);
        if (name == null) {
            return 0;
        }
        String own = name.equals(outcomes.names().get(0)) ? "value" : "NULL";
        return sql.query(
                        "SELECT total(coalesce(" + own + ", (SELECT outcome.value ->> 'value'"
                                + " FROM json_each(outcomes) outcome WHERE key = ?))) FROM " + Format.trials(sql)
                                + OF_TASK + " AND state != 'pending'",
                        row -> row.getDouble(1),
                        name,
                        task)
                .get(0);
    }
}
