package dev.preheat.studies.internal.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.preheat.Goal;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.host.SqliteLibrary;
import dev.preheat.studies.internal.table.OptunaStudy.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.sqlite.SQLiteConfig;

/** Reads the studies in an Optuna SQLite storage, version 2.4 or later, without ever writing to it. */
final class OptunaDatabase {
    private interface RowAction {
        void accept(ResultSet row) throws SQLException, IOException;
    }

    private final Map<Long, OptunaStudy> studies = new LinkedHashMap<>();
    private final Map<Long, Trial> trials = new HashMap<>();

    private OptunaDatabase() {}

    static Collection<OptunaStudy> read(Path file) {
        SqliteLibrary.load();
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        try (Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri())) {
            connection.setAutoCommit(false); // One snapshot, even while Optuna is writing.
            OptunaDatabase database = new OptunaDatabase();
            database.loadStudies(connection);
            database.loadTrials(connection);
            return database.studies.values();
        } catch (SQLException | IOException e) {
            throw new InputException(file, 0, problem(file, e), e);
        }
    }

    private static String problem(Path file, Exception cause) {
        String message = String.valueOf(cause.getMessage());
        if (message.contains("no such ")) {
            return "is an SQLite database, but not one of Optuna 2.4 or later;"
                    + " for another study's store, use what `preheat export` prints";
        } else if (message.contains("SQLITE_READONLY")) {
            return "was left in the middle of a write by a program that was killed. Open it once with Optuna, as in"
                    + " `optuna studies --storage sqlite:///" + file + "`, which undoes that write, and try again."
                    + " Keep the files beside it that end in -journal or -wal";
        } else if (message.contains("SQLITE_BUSY")) {
            return "is locked by a program that is writing to it; try again when that has finished";
        } else if (message.contains("SQLITE_CORRUPT") || message.contains("SQLITE_NOTADB")) {
            return "is a damaged or incomplete database; copy it again while nothing is writing to it";
        }
        return "cannot be read as an Optuna database: " + message;
    }

    private void loadStudies(Connection connection) throws SQLException, IOException {
        query(connection, """
                SELECT study_id, study_name, direction FROM studies JOIN study_directions USING (study_id)
                ORDER BY study_id, objective""", row -> {
            String name = row.getString(2);
            studies.computeIfAbsent(row.getLong(1), id -> new OptunaStudy(name))
                    .goals
                    .add("MAXIMIZE".equals(row.getString(3)) ? Goal.MAXIMIZE : Goal.MINIMIZE);
        });
        query(connection, "SELECT study_id, key, value_json FROM study_system_attributes", row -> {
            OptunaStudy study = studies.get(row.getLong(1));
            if (study != null && OptunaStudy.METRIC_NAMES.equals(row.getString(2))) {
                try (JsonParser names = JsonTable.parser(row.getString(3))) {
                    while (names.nextToken() == JsonToken.VALUE_STRING) {
                        study.metrics.add(names.getText());
                    }
                }
            }
        });
    }

    private void loadTrials(Connection connection) throws SQLException, IOException {
        query(connection, "SELECT trial_id, study_id, state, datetime_start FROM trials ORDER BY trial_id", row -> {
            OptunaStudy study = studies.get(row.getLong(2));
            if (study != null) {
                Trial trial = study.addTrial();
                trial.cells.put("state", row.getString(3));
                trial.cells.put("datetime_start", Objects.toString(row.getString(4), ""));
                trials.put(row.getLong(1), trial);
            }
        });
        query(connection, "SELECT trial_id, objective, value FROM trial_values WHERE value IS NOT NULL", row -> {
            Trial trial = trials.get(row.getLong(1));
            if (trial != null) {
                trial.setValue(row.getInt(2), row.getDouble(3));
            }
        });
        Map<String, OptunaDistribution> known = new HashMap<>();
        query(connection, """
                SELECT trial_id, param_name, param_value, distribution_json FROM trial_params
                ORDER BY param_id""", row -> {
            Trial trial = trials.get(row.getLong(1));
            if (trial != null) {
                trial.setParameter(
                        row.getString(2), row.getDouble(3), OptunaDistribution.parse(row.getString(4), known));
            }
        });
        query(connection, "SELECT trial_id, key, value_json FROM trial_user_attributes", row -> {
            Trial trial = trials.get(row.getLong(1));
            if (trial != null) {
                try (JsonParser parser = JsonTable.parser(row.getString(3))) {
                    trial.setAttribute(row.getString(2), JsonTable.cell(parser));
                }
            }
        });
    }

    private static void query(Connection connection, String sql, RowAction action) throws SQLException, IOException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                action.accept(rows);
            }
        }
    }
}
