package dev.preheat.studies.internal.store;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.host.SqliteLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * Transactions on the store's file, which is created by the first write.
 *
 * <p>It uses SQLite's rollback journal. Unlike a write-ahead log, that needs no shared memory, can be read on a full or
 * read-only disk, and leaves every committed result in the one file that a user would copy.
 */
final class Database implements AutoCloseable {
    /** Transactions last milliseconds, so only another program holds the file for this long. */
    private static final int BUSY_SECONDS = 60;

    @FunctionalInterface
    interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    private final Path file;
    private final Format format;
    private @Nullable Sql connected;
    private boolean closed;

    Database(Path file, Format format) {
        this.file = file;
        this.format = format;
    }

    /** Reads one consistent state. Returns {@code absent} if nothing has been stored yet. */
    synchronized <T> T read(T absent, Work<T> work) {
        requireOpen();
        if (connected == null && !Files.exists(file)) {
            return absent;
        }
        return transact("BEGIN", sql -> format.check(sql) == 0 ? absent : work.run(sql));
    }

    /** Makes a change that is on disk when this returns, or not made at all if it throws. */
    synchronized <T> T write(Work<T> work) {
        requireOpen();
        return transact("BEGIN IMMEDIATE", sql -> {
            long version = format.check(sql);
            if (version < Format.VERSION) {
                format.upgrade(sql, version);
            }
            return work.run(sql);
        });
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            disconnect();
        } catch (SQLException e) {
            throw explained(e);
        }
    }

    private <T> T transact(String begin, Work<T> work) {
        try {
            Sql sql = connection();
            sql.script(begin);
            T result = work.run(sql);
            sql.script("COMMIT");
            return result;
        } catch (SQLException e) {
            throw abandoned(explained(e));
        } catch (RuntimeException e) {
            throw abandoned(e);
        } catch (Error e) {
            throw abandoned(e);
        }
    }

    /** Closing rolls back whatever state SQLite left the transaction in, and the next one starts afresh. */
    private <E extends Throwable> E abandoned(E failure) {
        try {
            disconnect();
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }

    private Sql connection() throws SQLException {
        if (connected == null) {
            SqliteLibrary.load();
            SQLiteConfig config = new SQLiteConfig();
            config.setBusyTimeout(1000 * BUSY_SECONDS);
            config.setGetGeneratedKeys(false);
            // As a URI, a path may hold "?" and "#".
            Sql sql = new Sql(
                    config.createConnection("jdbc:sqlite:file:" + file.toUri().getRawPath()));
            connected = sql;
            // A commit is the deletion of the journal, and only EXTRA waits for that to reach the disk.
            sql.script("PRAGMA synchronous = EXTRA");
        }
        return connected;
    }

    private void disconnect() throws SQLException {
        Sql sql = connected;
        connected = null;
        if (sql != null) {
            sql.connection().close();
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the study is closed");
        }
    }

    private RuntimeException explained(SQLException e) {
        SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xff);
        if (code == SQLiteErrorCode.SQLITE_NOTADB) {
            return new InputException(
                    file, 0, "this is not a Preheat store; move it away, or rename the study file", e);
        }
        String cause =
                switch (code) {
                    case SQLITE_FULL -> "the disk is full, so the change was not stored; earlier trials are safe";
                    case SQLITE_IOERR ->
                        "the disk failed or is full, so the change was not stored (" + e.getMessage() + ")";
                    case SQLITE_BUSY -> "another program has kept the store locked for " + BUSY_SECONDS + " s";
                    case SQLITE_READONLY -> "the store or its folder is read-only, or the store was moved while open";
                    case SQLITE_CANTOPEN ->
                        "the store cannot be opened; check that its folder is writable and not full";
                    case SQLITE_CORRUPT -> "the store is damaged; restore a copy, or try sqlite3's .recover";
                    default ->
                        e.getMessage()
                                + (e.getCause() == null
                                        ? ""
                                        : ": " + e.getCause().getMessage());
                };
        return new UncheckedIOException(file + ": " + cause, new IOException(e));
    }
}
