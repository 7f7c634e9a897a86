package dev.preheat.studies.internal.table;

import com.fasterxml.jackson.core.JsonParser;
import dev.preheat.Goal;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.host.SqliteLibrary;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.sqlite.SQLiteConfig;

/**
 * An Optuna storage (version 2.4 or later), opened read-only, with the columns of Optuna's own CSV export. If it holds
 * several studies, a column "task" has their names.
 */
public final class OptunaDatabase implements Table {
    private interface RowAction {
        void accept(ResultSet row) throws SQLException, IOException;
    }

    private final Path file;
    private final Set<String> names = new LinkedHashSet<>();
    private final Map<Long, Map<String, String>> trials = new LinkedHashMap<>();
    private final Map<String, Set<OptunaDistribution>> distributions = new HashMap<>();
    private final Map<String, Set<String>> directions = new HashMap<>();
    private boolean multiObjective;

    private OptunaDatabase(Path file) {
        this.file = file;
    }

    static OptunaDatabase read(Path file) {
        SqliteLibrary.load();
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        try (Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri())) {
            connection.setAutoCommit(false); // One snapshot, even while Optuna is writing.
            OptunaDatabase database = new OptunaDatabase(file);
            database.load(connection);
            return database;
        } catch (SQLException | IOException e) {
            String problem = String.valueOf(e.getMessage()).contains("no such ")
                    ? "is an SQLite database, but not one of Optuna 2.4 or later;"
                            + " for another study's store, use what `preheat export` prints"
                    : "cannot be read as an Optuna database: " + e.getMessage();
            throw new InputException(file, 0, problem, e);
        }
    }

    @Override
    public Header header() {
        return new Header(file, 0, List.copyOf(names));
    }

    @Override
    public void forEach(Consumer<Row> action) {
        Row row = Row.withDecimalPoint(file);
        for (Map<String, String> trial : trials.values()) {
            row.begin("trial " + trial.get("number") + " of " + Cells.quoted(trial.getOrDefault("task", "")));
            names.forEach(name -> row.add(trial.getOrDefault(name, "")));
            action.accept(row);
        }
    }

    /** Returns the distinct distributions from which a column was drawn. */
    public List<OptunaDistribution> distributions(String column) {
        return new ArrayList<>(distributions.getOrDefault(column, Set.of()));
    }

    /** Returns the direction in which all the studies optimized a column, if they agree. */
    public Optional<Goal> goal(String column) {
        Set<String> found = directions.getOrDefault(column, Set.of());
        return found.equals(Set.of("MAXIMIZE"))
                ? Optional.of(Goal.MAXIMIZE)
                : found.equals(Set.of("MINIMIZE")) ? Optional.of(Goal.MINIMIZE) : Optional.empty();
    }

    private void load(Connection connection) throws SQLException, IOException {
        query(connection, "SELECT count(DISTINCT study_id) FROM trials", row -> {
            names.addAll(row.getInt(1) > 1 ? List.of("task", "number", "state") : List.of("number", "state"));
        });
        query(connection, "SELECT max(objective) FROM study_directions", row -> multiObjective = row.getInt(1) > 0);
        query(connection, "SELECT objective, direction FROM study_directions ORDER BY objective", row -> {
            String column = valueColumn(row.getInt(1));
            names.add(column);
            directions.computeIfAbsent(column, key -> new LinkedHashSet<>()).add(row.getString(2));
        });
        query(connection, """
                SELECT trial_id, study_name, number, state FROM trials JOIN studies USING (study_id)
                ORDER BY study_id, trial_id""", row -> {
            Map<String, String> trial = new HashMap<>();
            trial.put("task", row.getString(2));
            trial.put("number", row.getString(3));
            trial.put("state", row.getString(4));
            trials.put(row.getLong(1), trial);
        });
        query(connection, "SELECT trial_id, objective, value FROM trial_values WHERE value IS NOT NULL", row -> {
            put(row.getLong(1), valueColumn(row.getInt(2)), Double.toString(row.getDouble(3)));
        });
        Map<String, OptunaDistribution> parsed = new HashMap<>();
        query(connection, """
                SELECT trial_id, param_name, param_value, distribution_json FROM trial_params
                ORDER BY param_id""", row -> {
            String json = row.getString(4);
            OptunaDistribution distribution = parsed.get(json);
            if (distribution == null) {
                distribution = OptunaDistribution.parse(json);
                parsed.put(json, distribution);
            }
            String column = "params_" + row.getString(2);
            distributions.computeIfAbsent(column, key -> new LinkedHashSet<>()).add(distribution);
            put(row.getLong(1), column, distribution.cell(row.getDouble(3)));
        });
        query(connection, "SELECT trial_id, key, value_json FROM trial_user_attributes", row -> {
            try (JsonParser parser = JsonTable.parser(row.getString(3))) {
                put(row.getLong(1), "user_attrs_" + row.getString(2), JsonTable.cell(parser));
            }
        });
    }

    private String valueColumn(int objective) {
        return multiObjective ? "values_" + objective : "value";
    }

    private void put(long id, String column, String text) {
        Map<String, String> trial = trials.get(id);
        if (trial != null) {
            trial.put(column, text);
            if (names.add(column) && names.size() > Limits.COLUMNS) {
                throw new InputException(file, Limits.exceeded(Limits.COLUMNS, "parameters and attributes"));
            }
        }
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
