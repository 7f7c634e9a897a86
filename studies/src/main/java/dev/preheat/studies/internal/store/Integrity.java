package dev.preheat.studies.internal.store;

import dev.preheat.studies.InputException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Finds damage before anything is written on top of it. SQLite reads a last page that was cut short as zeros, looks
 * only at the pages that a statement needs, and cannot see a changed bit inside a value. So the file's length is checked
 * in every transaction, and its structure and each trial's checksum when it is opened.
 */
final class Integrity {
    /** What a checksum covers. Numbers stay apart, since SQLite's versions write them as different text. */
    private static final String CONTENT = "SELECT id, checksum, value, ifnull(variance, -1), CAST(concat_ws('|', id,"
            + " task, params, state, by_run, revision, ifnull(failure, ''), ifnull(outcomes, ''),"
            + " ifnull(first_told, ''), ifnull(forgotten, '')) AS BLOB) FROM trials";

    /** SQLite's smallest page. */
    private static final int SMALLEST_FILE = 512;

    private static final String DAMAGED = "the store is damaged, and was left as it is";

    private Integrity() {}

    static boolean isDamage(InputException refusal) {
        return refusal.problem().startsWith(DAMAGED);
    }

    static InputException damaged(Path file, String how, @Nullable Throwable cause) {
        return new InputException(
                file,
                0,
                DAMAGED + " (" + how + "); restore a copy, or keep the trials that can"
                        + " still be read with \"preheat salvage STUDY\"",
                cause);
    }

    /** SQLite would take a file of 0 or 1 byte for a new database. A store appears whole, so it never is one. */
    static void requireContent(Path file) {
        long bytes = file.toFile().length();
        if (bytes < SMALLEST_FILE && file.toFile().isFile()) {
            throw new InputException(
                    file,
                    "the store has only " + bytes + (bytes == 1 ? " byte" : " bytes")
                            + ", so any trials it held are gone; restore a copy, or delete it to start afresh");
        }
    }

    /** SQLite itself notices when whole pages are missing. */
    static void checkLength(Path file, Sql sql) throws SQLException {
        long page = sql.number("PRAGMA page_size");
        long lacking = page * sql.number("PRAGMA page_count") - file.toFile().length();
        if (lacking > 0 && lacking < page) {
            throw damaged(file, "its last " + lacking + " bytes are missing", null);
        }
    }

    /** Reads the whole store, and throws if any of it is damaged. */
    static void checkAll(Path file, Sql sql) throws SQLException {
        String verdict =
                sql.query("PRAGMA integrity_check(1)", row -> row.getString(1)).get(0);
        if (!verdict.equals("ok")) {
            throw damaged(file, verdict.lines().reduce("", (first, last) -> last), null);
        }
        // Format 1 has no checksums, so there only a change that breaks the JSON can be seen.
        List<Long> altered = Format.version(sql) < 2
                ? sql.query("SELECT id FROM trials WHERE NOT json_valid(params)", row -> row.getLong(1))
                : altered(sql, Long.MIN_VALUE, Long.MAX_VALUE);
        if (!altered.isEmpty()) {
            throw damaged(file, "trial " + altered.get(0) + " is not as it was written", null);
        }
    }

    /** Returns those trials in a range of ids that do not match their checksums. */
    static List<Long> altered(Sql sql, long first, long last) throws SQLException {
        return sql
                .query(
                        CONTENT + " WHERE id BETWEEN ? AND ? AND checksum NOT NULL",
                        row -> row.getLong(2) == checksum(row) ? List.<Long>of() : List.of(row.getLong(1)),
                        first,
                        last)
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** Writes the checksums of the trials in a range of ids. */
    static void seal(Sql sql, long first, long last) throws SQLException {
        sql.updateEach(
                "UPDATE trials SET checksum = ? WHERE id = ?",
                sql.query(
                        CONTENT + " WHERE id BETWEEN ? AND ?",
                        row -> new Object[] {checksum(row), row.getLong(1)},
                        first,
                        last));
    }

    private static long checksum(ResultSet content) throws SQLException {
        CRC32C check = new CRC32C();
        check.update(ByteBuffer.allocate(2 * Double.BYTES)
                .putDouble(content.getDouble(3))
                .putDouble(content.getDouble(4))
                .flip());
        check.update(content.getBytes(5));
        return check.getValue();
    }
}
