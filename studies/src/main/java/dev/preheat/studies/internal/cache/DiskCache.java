package dev.preheat.studies.internal.cache;

import dev.preheat.Cache;
import dev.preheat.internal.data.CodeVersion;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

/**
 * A {@link Cache} with one file for each entry. An entry appears by an atomic rename and carries a checksum, so any
 * number of processes may share the folder with no lock, and it may be deleted at any moment. When it outgrows its limit,
 * the entries that were used longest ago go.
 */
public final class DiskCache implements Cache {
    private static final Logger LOG = System.getLogger(DiskCache.class.getName());

    private static final long LIMIT_BYTES = 2_000_000_000L;

    /** Even the smallest file takes a block of the disk. */
    private static final long BLOCK_BYTES = 4096;

    /** A draft this old belongs to a process that was killed. */
    private static final Duration ABANDONED = Duration.ofHours(1);

    private static final Pattern KEY = Pattern.compile("[a-z0-9-]{1,200}");
    private static final String ENTRY = ".entry";
    private static final String DRAFT = ".draft";
    private static final long UNKNOWN = -1;

    private record Stored(File file, long bytes, long usedAt) {}

    private final Path folder;
    private final long limitBytes;
    private final String build;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** What the folder held when it was last listed, plus what this object has written since. */
    private long usedBytes = UNKNOWN;

    DiskCache(Path folder, long limitBytes, String build) {
        this.folder = folder;
        this.limitBytes = limitBytes;
        this.build = build;
    }

    /** Returns the cache of a study: {@code NAME.cache/} for {@code NAME.toml}. It is created by the first entry. */
    public static DiskCache beside(Path studyFile) {
        String name = String.valueOf(studyFile.getFileName());
        int dot = name.lastIndexOf('.');
        Path folder = studyFile.resolveSibling((dot > 0 ? name.substring(0, dot) : name) + ".cache");
        return new DiskCache(folder, LIMIT_BYTES, build());
    }

    @Override
    public Optional<double[]> get(String key) {
        Path file = file(key);
        try {
            double[] entry = EntryFile.read(file, build + key);
            file.toFile().setLastModified(System.currentTimeMillis());
            return Optional.of(entry);
        } catch (FileNotFoundException e) {
            return Optional.empty();
        } catch (IOException e) {
            LOG.log(Level.DEBUG, "rebuilding {0}: {1}", file, e.getMessage());
            return Optional.empty();
        }
    }

    @Override
    public void put(String key, double[] entry) {
        Path file = file(key);
        long bytes = Math.max(BLOCK_BYTES, EntryFile.bytes(entry.length));
        if (bytes > limitBytes / 2) {
            return;
        }
        Path draft = folder.resolve(
                key + "." + Long.toHexString(ThreadLocalRandom.current().nextLong()) + DRAFT);
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
                Files.writeString(folder.resolve(".gitignore"), "*\n");
            }
            makeRoom(bytes);
            EntryFile.write(draft, build + key, entry);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (NoSuchFileException e) {
            LOG.log(Level.DEBUG, "{0} was deleted while in use", folder);
        } catch (IOException e) {
            draft.toFile().delete();
            if (warned.compareAndSet(false, true)) {
                LOG.log(Level.WARNING, "cannot write to {0}, so the next start will repeat this work: {1}", folder, e);
            }
        }
    }

    private Path file(String key) {
        if (!KEY.matcher(key).matches()) {
            throw new IllegalArgumentException(
                    "the cache key is \"" + key + "\"; expected lower-case letters, digits and hyphens");
        }
        return folder.resolve(key + ENTRY);
    }

    /** Evicts a quarter more than is needed, so that the folder is seldom listed. */
    private synchronized void makeRoom(long bytes) {
        if (usedBytes == UNKNOWN || usedBytes + bytes > limitBytes) {
            List<Stored> entries = list();
            usedBytes = entries.stream().mapToLong(Stored::bytes).sum();
            if (usedBytes + bytes > limitBytes) {
                entries.sort(Comparator.comparingLong(Stored::usedAt));
                for (Stored oldest : entries) {
                    if (usedBytes + bytes > limitBytes - limitBytes / 4 && oldest.file.delete()) {
                        usedBytes -= oldest.bytes;
                    }
                }
            }
        }
        usedBytes += bytes;
    }

    /** Returns the entries, and deletes abandoned drafts. Files of any other name are left alone. */
    private List<Stored> list() {
        List<Stored> entries = new ArrayList<>();
        long now = System.currentTimeMillis();
        for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            if (file.getName().endsWith(ENTRY)) {
                entries.add(new Stored(file, Math.max(BLOCK_BYTES, file.length()), file.lastModified()));
            } else if (file.getName().endsWith(DRAFT) && now - file.lastModified() > ABANDONED.toMillis()) {
                file.delete();
            }
        }
        return entries;
    }

    /** Parsed rows are cached too, and depend on the readers here and on the parameters of the optimizers. */
    private static String build() {
        return CodeVersion.of(DiskCache.class) + "/" + CodeVersion.of(Cache.class) + "/";
    }
}
