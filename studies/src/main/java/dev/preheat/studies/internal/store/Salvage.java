package dev.preheat.studies.internal.store;

import dev.preheat.Outcomes;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.trial.Salvaged;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Puts a sound store in the place of a damaged one. Each trial is fetched by its id, so a bad page costs only the trials
 * on it or below it, and each is checked before it is kept.
 */
public final class Salvage {
    /** No row is smaller, which bounds the ids that a file can hold. */
    private static final int SMALLEST_ROW = 32;

    private Salvage() {}

    /** Returns what was salvaged, or nothing if the store is sound. */
    public static Optional<Salvaged> of(Path store, Outcomes outcomes) {
        try {
            Store.open(store, outcomes).close();
            return Optional.empty();
        } catch (InputException e) {
            if (!Integrity.isDamage(e)) {
                throw e;
            }
        }
        try (Locks.Lock alone = new Locks(store).creation()) {
            Path file = store.toRealPath();
            Path draft = Database.draft(file);
            Path original = file.resolveSibling(file.getFileName() + "-damaged");
            for (int copy = 2; Files.exists(original); copy++) {
                original = file.resolveSibling(file.getFileName() + "-damaged-" + copy);
            }
            Salvaged salvage;
            try (Connection from = Database.connect(file, false);
                    Connection to = Database.connect(draft, true)) {
                salvage = copy(new Sql(from), new Sql(to), file, outcomes, original);
            } catch (SQLException e) {
                Files.deleteIfExists(draft);
                throw new InputException(
                        store,
                        0,
                        "no trial could be salvaged (" + e.getMessage()
                                + "); restore a copy, or try the .recover command of sqlite3",
                        e);
            }
            Files.copy(file, original);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            return Optional.of(salvage);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Salvaged copy(Sql from, Sql to, Path file, Outcomes outcomes, Path original)
            throws SQLException, IOException {
        // With this, SQLite reads a file that is shorter than its header says.
        from.script("PRAGMA writable_schema = ON; BEGIN");
        to.script("BEGIN");
        new Format(file, outcomes).upgrade(to, 0);
        Rows rows = new Rows(file, outcomes.names().get(0));
        long last = lastId(from, Files.size(file) / SMALLEST_ROW);
        List<Long> lost = new ArrayList<>();
        for (long id = 1; id <= last; id++) {
            List<Map<String, @Nullable Object>> found = readable(from, "SELECT * FROM trials WHERE id = " + id);
            if (found.isEmpty() || !keep(to, rows, id, found.get(0))) {
                lost.add(id);
            }
        }
        if (lost.size() == last) {
            throw new SQLException("the pages that lead to the trials are damaged");
        }
        for (Map<String, @Nullable Object> correction : readable(from, "SELECT * FROM corrections")) {
            try {
                insert(to, "corrections", correction);
            } catch (SQLException incomplete) {
                // It was on the damaged page, and the trial itself does not depend on it.
            }
        }
        if (lost.contains(last)) {
            // Its id must not be given out again, or a late result would land on another trial.
            to.update(
                    "INSERT INTO trials (id, task, params, state, failure, by_run, revision, forgotten) VALUES (?, '',"
                            + " '{}', 'failed', 'lost to damage', 0, (SELECT max(revision) + 1 FROM trials),"
                            + " strftime('%Y-%m-%dT%H:%M:%fZ'))",
                    last);
        }
        Integrity.seal(to, 1, last);
        to.script("COMMIT");
        return new Salvaged(last - lost.size(), List.copyOf(lost), original);
    }

    /** The table and each index may know of trials that the others have lost. */
    private static long lastId(Sql from, long most) {
        long last = 0;
        for (String way : List.of(
                "NOT INDEXED ORDER BY id",
                "NOT INDEXED ORDER BY id DESC",
                "INDEXED BY trials_by_state ORDER BY task, state",
                "INDEXED BY trials_by_state ORDER BY task DESC, state DESC",
                "ORDER BY revision",
                "ORDER BY revision DESC")) {
            for (Map<String, @Nullable Object> row : readable(from, "SELECT id FROM trials " + way)) {
                if (row.get("id") instanceof Number id && id.longValue() <= most) {
                    last = Math.max(last, id.longValue());
                }
            }
        }
        return last;
    }

    private static boolean keep(Sql to, Rows rows, long id, Map<String, @Nullable Object> row) throws SQLException {
        try {
            insert(to, "trials", row);
            if (Integrity.altered(to, id, id).isEmpty()
                    && rows.select(to, "WHERE id = ?", id).size() == 1) {
                return true;
            }
        } catch (SQLException | InputException damaged) {
            // It breaks a rule of the table, or does not read as a trial.
        }
        to.update("DELETE FROM trials WHERE id = ?", id);
        return false;
    }

    private static void insert(Sql to, String table, Map<String, @Nullable Object> row) throws SQLException {
        String names = row.keySet().stream()
                .map(name -> '"' + name.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(", "));
        to.update(
                "INSERT INTO " + table + " (" + names + ") VALUES (?" + ", ?".repeat(row.size() - 1) + ")",
                row.values().toArray());
    }

    /** Returns the rows that a query gives before it meets damage. */
    private static List<Map<String, @Nullable Object>> readable(Sql from, String query) {
        List<Map<String, @Nullable Object>> found = new ArrayList<>();
        try {
            from.query(query, row -> found.add(cells(row)));
        } catch (SQLException damaged) {
            // The rows before it still count.
        }
        return found;
    }

    private static Map<String, @Nullable Object> cells(ResultSet row) throws SQLException {
        Map<String, @Nullable Object> cells = new LinkedHashMap<>();
        for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
            cells.put(row.getMetaData().getColumnName(column), row.getObject(column));
        }
        return cells;
    }
}
