package dev.preheat.studies.internal.store;

import dev.preheat.Point;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes rows of {@code trials}. A complete trial's first objective is in {@code value} and {@code variance},
 * and every other outcome in the JSON of {@code outcomes}.
 */
record Rows(Path file, String objective) {
    private static final String NEXT_REVISION = "(SELECT coalesce(max(revision), 0) + 1 FROM trials)";
    private static final String NOW = "strftime('%Y-%m-%dT%H:%M:%fZ')";

    /** Returns the trials that a clause such as {@code WHERE id = ?} picks. */
    List<StoredTrial> select(Sql sql, String clause, Object... values) throws SQLException {
        return sql.query("SELECT * FROM " + Format.trials(sql) + " " + clause, this::trial, values);
    }

    /** Returns what corrected trials were before. */
    List<StoredTrial> replaced(Sql sql) throws SQLException {
        return Format.version(sql) < 2
                ? List.of()
                : sql.query(
                        "SELECT id, task, params, revision, corrections.* FROM corrections JOIN trials ON id = trial"
                                + " ORDER BY corrections.rowid",
                        this::trial);
    }

    long insert(Sql sql, String task, Point point, boolean byRun) throws SQLException {
        sql.update(
                "INSERT INTO trials (task, params, state, by_run, revision) VALUES (?, ?, 'pending', ?, "
                        + NEXT_REVISION + ")",
                task,
                Json.write(point),
                byRun);
        long id = sql.number("SELECT last_insert_rowid()");
        Integrity.seal(sql, id, id);
        return id;
    }

    /** Gives a trial another ending. Anything that it had is kept in {@code corrections}. */
    void update(Sql sql, StoredTrial trial) throws SQLException {
        sql.update(
                "INSERT INTO corrections (trial, state, value, variance, failure, outcomes, finished, forgotten)"
                        + " SELECT id, state, value, variance, failure, outcomes, finished, forgotten FROM trials"
                        + " WHERE id = ? AND (state != 'pending' OR outcomes NOT NULL OR forgotten NOT NULL)",
                trial.id());
        Evaluation ending = trial.evaluation();
        Map<String, Measured> others = new LinkedHashMap<>(trial.outcomes());
        if (ending instanceof Evaluation.Result) {
            others.remove(objective);
        }
        sql.update(
                "UPDATE trials SET state = ?1, value = ?2, variance = ?3, failure = ?4, outcomes = ?5, forgotten = NULL,"
                        + " finished = iif(?1 = 'pending', NULL, " + NOW + "), " + revise() + " WHERE id = ?6",
                trial.state(),
                ending instanceof Evaluation.Result result ? result.value() : null,
                ending instanceof Evaluation.Result result ? result.variance() : null,
                ending instanceof Evaluation.Failure failure ? failure.cause() : null,
                others.isEmpty() ? null : json(others),
                trial.id());
        Integrity.seal(sql, trial.id(), trial.id());
    }

    void forget(Sql sql, long id) throws SQLException {
        sql.update("UPDATE trials SET forgotten = " + NOW + ", " + revise() + " WHERE id = ?", id);
        Integrity.seal(sql, id, id);
    }

    /** A finished trial keeps its place in the order of telling, so that a correction leaves no trace in the model. */
    private static String revise() {
        return "first_told = coalesce(first_told, iif(state = 'pending', NULL, revision)), revision = " + NEXT_REVISION;
    }

    private StoredTrial trial(ResultSet row) throws SQLException {
        long id = row.getLong("id");
        try {
            Point point = Point.of(Json.parseObject(row.getString("params")));
            Evaluation evaluation = evaluation(row);
            Map<String, Measured> outcomes = new LinkedHashMap<>();
            if (evaluation instanceof Evaluation.Result result) {
                outcomes.put(objective, new Measured(result.value(), result.variance()));
            }
            String others = row.getString("outcomes");
            if (others != null) {
                Json.parseObject(others).forEach((name, entry) -> outcomes.put(name, measured(entry)));
            }
            return new StoredTrial(
                    id,
                    row.getString("task"),
                    point,
                    evaluation,
                    row.getLong("revision"),
                    Collections.unmodifiableMap(outcomes),
                    row.getString("forgotten") != null);
        } catch (IllegalArgumentException e) {
            throw Integrity.damaged(file, "trial " + id + " is damaged: " + e.getMessage(), e);
        }
    }

    private static @Nullable Evaluation evaluation(ResultSet row) throws SQLException {
        return switch (row.getString("state")) {
            case "complete" -> {
                Measured measured = measured(row.getObject("value"), row.getObject("variance"));
                yield new Evaluation.Result(measured.value(), measured.variance());
            }
            case "failed" -> new Evaluation.Failure(Objects.requireNonNullElse(row.getString("failure"), ""));
            default -> null;
        };
    }

    private static String json(Map<String, Measured> outcomes) {
        Map<String, Object> object = new LinkedHashMap<>();
        outcomes.forEach((name, measured) -> object.put(
                name,
                measured.variance() == null
                        ? Json.object("value", measured.value())
                        : Json.object("value", measured.value(), "variance", measured.variance())));
        return Json.write(object);
    }

    private static Measured measured(@Nullable Object entry) {
        if (entry instanceof Map<?, ?> fields) {
            return measured(fields.get("value"), fields.get("variance"));
        }
        throw new IllegalArgumentException("one of its outcomes is not an object");
    }

    private static Measured measured(@Nullable Object value, @Nullable Object variance) {
        return new Measured(number(value, "value"), variance == null ? null : number(variance, "variance"));
    }

    /** SQLite lets an edit by hand put text in a numeric column, and JDBC would read that as zero. */
    private static double number(@Nullable Object cell, String name) {
        if (cell instanceof Number number) {
            return number.doubleValue();
        }
        throw new IllegalArgumentException("its " + name + " is not a number");
    }
}
