package dev.preheat.studies.internal.store;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.host.SqliteLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/**
 * Transactions on the store's file, which is created by the first write.
 *
 * <p>It uses SQLite's rollback journal. Unlike a write-ahead log, that needs no shared memory, can be read on a full or
 * read-only disk, and leaves every committed result in the one file that a user would copy.
 */
final class Database implements AutoCloseable {
    /** Transactions last milliseconds, so only another program holds the file for this long. */
    private static final int BUSY_SECONDS = 60;

    private static final Logger LOG = System.getLogger(Database.class.getName());

    @FunctionalInterface
    interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    private final Path file;
    private final Format format;
    private @Nullable Sql connected;
    private boolean sound;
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
        return transact("BEGIN", sql -> check(sql) == 0 ? absent : work.run(sql));
    }

    /** Makes a change that is on disk when this returns, or not made at all if it throws. A migration is part of it. */
    synchronized <T> T write(Work<T> work) {
        requireOpen();
        if (connected == null && !Files.exists(file)) {
            create();
        }
        return transact("BEGIN IMMEDIATE", sql -> {
            long version = check(sql);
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

    /** Returns the name under which a store is built, clear of what a killed process left. Needs {@link Locks#creation}. */
    static Path draft(Path store) throws IOException {
        Path draft = store.resolveSibling(store.getFileName() + "-new");
        Files.deleteIfExists(draft);
        Files.deleteIfExists(journal(draft));
        return draft;
    }

    static Connection connect(Path file, boolean create) throws SQLException {
        SqliteLibrary.load();
        SQLiteConfig config = new SQLiteConfig();
        if (!create) {
            config.resetOpenMode(SQLiteOpenMode.CREATE);
        }
        config.setBusyTimeout(1000);
        config.setGetGeneratedKeys(false);
        // As a URI, a path may hold "?" and "#".
        return config.createConnection("jdbc:sqlite:file:" + file.toUri().getRawPath());
    }

    private static Path journal(Path database) {
        return database.resolveSibling(database.getFileName() + "-journal");
    }

    /** The file appears whole, by a rename, so that an empty one is always a sign of loss. */
    private void create() {
        try (Locks.Lock alone = new Locks(file).creation()) {
            if (!Files.exists(file)) {
                Path target = Files.isSymbolicLink(file) ? file.resolveSibling(Files.readSymbolicLink(file)) : file;
                Path draft = draft(target);
                try (Connection connection = connect(draft, true)) {
                    Sql sql = new Sql(connection);
                    sql.script("BEGIN");
                    format.upgrade(sql, 0);
                    sql.script("COMMIT");
                }
                // SQLite would roll a deleted store's journal back into the new one.
                Files.deleteIfExists(journal(target));
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (SQLException e) {
            throw explained(e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the store's version, or 0 for an empty database, once it is known to be this study's and sound. */
    private long check(Sql sql) throws SQLException {
        long version = format.check(sql);
        // Rolling back a journal may have emptied the file since it was opened.
        Integrity.requireContent(file);
        if (version > 0) {
            Integrity.checkLength(file, sql);
            try {
                if (!sound) {
                    Integrity.checkAll(file, sql);
                    sound = true;
                }
                format.checkObjective(sql);
            } catch (SQLException e) {
                // These statements are right for the format, so a plain error means that the tables are not.
                throw code(e) == SQLiteErrorCode.SQLITE_ERROR ? damaged(e) : explained(e);
            }
        }
        return version;
    }

    /** Each attempt waits a second for the file, and lets go of it afterwards, so that others can read meanwhile. */
    private <T> T transact(String begin, Work<T> work) {
        long start = System.nanoTime();
        for (boolean first = true; ; first = false) {
            try {
                Sql sql = connection();
                sql.script(begin);
                T result = work.run(sql);
                sql.script("COMMIT");
                return result;
            } catch (SQLException e) {
                RuntimeException failure = abandoned(explained(e));
                if (code(e) != SQLiteErrorCode.SQLITE_BUSY || System.nanoTime() - start > BUSY_SECONDS * 1e9) {
                    throw failure;
                }
                if (first) {
                    LOG.log(
                            Level.WARNING,
                            "waiting up to " + BUSY_SECONDS + " s for another program to let go of " + file
                                    + "; a database viewer, or a query whose rows were not all read, keeps it locked");
                }
            } catch (RuntimeException e) {
                throw abandoned(e);
            } catch (Error e) {
                throw abandoned(e);
            }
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
            Integrity.requireContent(file);
            Sql sql = new Sql(connect(file, false));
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

    private static SQLiteErrorCode code(SQLException e) {
        return SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xff);
    }

    private InputException damaged(SQLException e) {
        return Integrity.damaged(file, String.valueOf(e.getMessage()).replaceFirst("(?s)^[^(]*\\((.*)\\)$", "$1"), e);
    }

    private RuntimeException explained(SQLException e) {
        SQLiteErrorCode code = code(e);
        if (code == SQLiteErrorCode.SQLITE_CORRUPT) {
            return damaged(e);
        }
        if (code == SQLiteErrorCode.SQLITE_NOTADB) {
            return new InputException(
                    file,
                    0,
                    "this is not a Preheat store, or its first bytes are damaged; restore a copy, move it away, or rename the study file",
                    e);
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
                    default ->
                        e.getMessage()
                                + (e.getCause() == null
                                        ? ""
                                        : ": " + e.getCause().getMessage());
                };
        return new UncheckedIOException(file + ": " + cause, new IOException(e));
    }
}
