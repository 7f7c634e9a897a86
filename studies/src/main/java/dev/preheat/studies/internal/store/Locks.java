package dev.preheat.studies.internal.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/**
 * Locks on single bytes of an empty file beside the store. The operating system frees them when their process ends in
 * any way, so they need no heartbeat, and cannot mistake a slow process for a dead one.
 */
public final class Locks {
    /** Trials take the bytes below this, by id, and tasks those above, by hash. A clash only makes two tasks wait. */
    private static final long TASKS = 1L << 40;

    private static final long LONGEST_PAUSE_MILLIS = 16;

    /** On POSIX, closing any descriptor of a file drops all the process's locks on it, so there is one a file. */
    private static final Map<Path, Shared> OPEN = new HashMap<>();

    private static final class Shared {
        final FileChannel channel;
        int held;

        Shared(FileChannel channel) {
            this.channel = channel;
        }
    }

    /** A held lock. */
    public interface Lock extends AutoCloseable {
        @Override
        void close();
    }

    private final Path store;

    public Locks(Path store) {
        this.store = store;
    }

    /** Waits for the sole right to choose a task's next trials. Telling never needs it. */
    public Lock turn(String task) {
        return await(TASKS + Integer.toUnsignedLong(task.hashCode()));
    }

    /** Waits for the sole right to put a new file in the store's place. No trial has the id 0. */
    Lock creation() {
        return await(0);
    }

    private Lock await(long position) {
        for (long pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            Optional<Lock> lock = attempt(position);
            if (lock.isPresent()) {
                return lock.get();
            }
            try {
                // A blocking lock would close the shared channel if this thread were interrupted.
                Thread.sleep(pause);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("interrupted while waiting for another process");
            }
        }
    }

    /** Claims a trial for as long as it is evaluated. Returns nothing if a live run has it. */
    public Optional<Lock> claim(long trial) {
        return attempt(trial);
    }

    private Optional<Lock> attempt(long position) {
        try {
            Path file = file();
            synchronized (OPEN) {
                Shared shared = OPEN.get(file);
                if (shared == null) {
                    shared = new Shared(FileChannel.open(file, CREATE, WRITE));
                    OPEN.put(file, shared);
                }
                try {
                    return lock(file, shared, position);
                } finally {
                    closeIfIdle(file, shared);
                }
            }
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new UncheckedIOException(store + ": the store cannot be locked for writing: " + cause, e);
        }
    }

    private static Optional<Lock> lock(Path file, Shared shared, long position) throws IOException {
        FileLock lock;
        try {
            lock = shared.channel.tryLock(position, 1, false);
        } catch (OverlappingFileLockException heldInThisProcess) {
            return Optional.empty();
        }
        if (lock == null) {
            return Optional.empty();
        }
        shared.held++;
        return Optional.of(() -> release(file, shared, lock));
    }

    private static void release(Path file, Shared shared, FileLock lock) {
        synchronized (OPEN) {
            try {
                if (lock.isValid()) {
                    lock.release();
                    shared.held--;
                    closeIfIdle(file, shared);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private static void closeIfIdle(Path file, Shared shared) throws IOException {
        if (shared.held == 0) {
            OPEN.remove(file);
            shared.channel.close();
        }
    }

    /** Resolves links, so that all the names of one store share one lock file. */
    private Path file() throws IOException {
        Path absolute = store.toAbsolutePath();
        Path real = Files.exists(absolute)
                ? absolute.toRealPath()
                : absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
        return real.resolveSibling(real.getFileName() + "-lock");
    }
}
