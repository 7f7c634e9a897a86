package dev.preheat.studies.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.preheat.Goal;
import dev.preheat.Outcomes;
import dev.preheat.studies.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The store's layout, and the proof that a file is the store of one study. */
final class Format {
    /** "Prht" in ASCII, kept in SQLite's header. */
    static final int APPLICATION_ID = 0x50726874;

    /** The script {@code format-N.sql} takes a store from version N − 1 to N. A released script never changes. */
    static final int VERSION = 2;

    private final Path file;
    private final String objective;
    private final String goal;

    Format(Path file, Outcomes outcomes) {
        this(
                file,
                outcomes.names().get(0),
                outcomes.objectives().values().iterator().next());
    }

    Format(Path file, String objective, Goal goal) {
        this.file = file;
        this.objective = objective;
        this.goal = goal.name().toLowerCase(Locale.ROOT);
    }

    static long version(Sql sql) throws SQLException {
        return sql.number("PRAGMA user_version");
    }

    /** Returns what to select trials from. Reading never migrates, so that a store on a read-only disk opens too. */
    static String trials(Sql sql) throws SQLException {
        return version(sql) < 2
                ? "(SELECT *, NULL AS outcomes, NULL AS first_told, NULL AS forgotten FROM trials)"
                : "trials";
    }

    /** Returns the store's version, or 0 for an empty database. Refuses anything else, and writes nothing. */
    long check(Sql sql) throws SQLException {
        long application = sql.number("PRAGMA application_id");
        if (application == 0 && sql.number("SELECT count(*) FROM sqlite_schema") == 0) {
            return 0;
        }
        if (application != APPLICATION_ID) {
            throw new InputException(
                    file, "this database is not a Preheat store; rename the study file, whose name the store takes");
        }
        long version = version(sql);
        if (version < 1) {
            throw Integrity.damaged(file, "its format version is " + version, null);
        }
        if (version > VERSION) {
            throw new InputException(
                    file,
                    "a newer Preheat wrote this store in format " + version + ", and this one reads up to " + VERSION
                            + "; upgrade Preheat");
        }
        return version;
    }

    /** Refuses the store of a study with another objective. */
    void checkObjective(Sql sql) throws SQLException {
        List<String> stored =
                sql.query("SELECT objective, goal FROM study", row -> aim(row.getString(2), row.getString(1)));
        if (!stored.equals(List.of(aim(goal, objective)))) {
            throw new InputException(
                    file,
                    "the stored objective and goal are to " + String.join(" and ", stored)
                            + ", but the study file says to " + aim(goal, objective)
                            + "; change it back, list it first among several objectives, or rename the study file to start a new store");
        }
    }

    /** Brings a checked store of an older version, or an empty one, to this version. */
    void upgrade(Sql sql, long from) throws SQLException {
        for (long version = from + 1; version <= VERSION; version++) {
            sql.script(script(version));
        }
        Integrity.seal(sql, Long.MIN_VALUE, Long.MAX_VALUE);
        sql.script("PRAGMA application_id = " + APPLICATION_ID + "; PRAGMA user_version = " + VERSION);
        if (from == 0) {
            sql.update("INSERT INTO study (objective, goal) VALUES (?, ?)", objective, goal);
        }
    }

    private static String aim(String goal, String objective) {
        return goal + " \"" + objective + "\"";
    }

    private static String script(long version) {
        try (InputStream in = Objects.requireNonNull(Format.class.getResourceAsStream("format-" + version + ".sql"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
