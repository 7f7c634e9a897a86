package dev.preheat.spark.internal;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.FileTasks;
import dev.preheat.studies.internal.history.Patterns;
import dev.preheat.studies.internal.host.HostText;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/**
 * The files that a study's history URIs name.
 *
 * @param parquet in groups that are read as one table: a folder, or the files that one entry matches
 */
record Sources(List<Source> text, List<Parquet> parquet) {
    private static final GlobPattern TABLES = new GlobPattern(Patterns.TABLES);

    /**
     * A file, or a folder of Parquet that counts as one.
     *
     * @param rank its place in the history, which orders the rows of a task that several files share
     * @param task for rows that name none
     */
    record Source(URI uri, int rank, String task, long bytes) implements Serializable {
        java.nio.file.Path shown() {
            return Sources.shown(uri);
        }
    }

    /** Sources that make one table, and all the files in them. */
    record Parquet(List<Source> sources, List<URI> files) {}

    private record Found(int group, List<FileStatus> files) {
        long bytes() {
            return files.stream().mapToLong(FileStatus::getLen).sum();
        }
    }

    private static final int TEXT = -1;

    static Sources find(Configuration conf, java.nio.file.Path folder, List<String> entries, Consumer<String> notes) {
        Map<URI, Found> found = new LinkedHashMap<>();
        for (String entry : entries) {
            try {
                if (!match(conf, resolve(folder, entry), found)) {
                    notes.accept("the history \"" + entry + "\" matches no file");
                }
            } catch (IOException e) {
                throw new InputException(java.nio.file.Path.of(entry), 0, "cannot be listed: " + e.getMessage(), e);
            }
        }
        FileTasks names =
                new FileTasks(found.keySet().stream().map(Sources::shown).toList());
        Map<Integer, List<Source>> groups = new LinkedHashMap<>();
        int rank = 0;
        for (Map.Entry<URI, Found> file : found.entrySet()) {
            groups.computeIfAbsent(file.getValue().group, group -> new ArrayList<>())
                    .add(new Source(
                            file.getKey(),
                            rank++,
                            names.nameOf(shown(file.getKey())),
                            file.getValue().bytes()));
        }
        List<Source> text = groups.remove(TEXT);
        List<Parquet> tables = new ArrayList<>();
        groups.forEach((group, sources) -> tables.add(new Parquet(
                sources,
                found.values().stream()
                        .filter(source -> source.group == group)
                        .flatMap(source -> source.files.stream())
                        .map(file -> file.getPath().toUri())
                        .toList())));
        return new Sources(text == null ? List.of() : text, tables);
    }

    /** Returns a file's name for messages. */
    static java.nio.file.Path shown(URI uri) {
        return java.nio.file.Path.of(uri.getScheme().equals("file") ? uri.getPath() : new Path(uri).toString());
    }

    boolean isEmpty() {
        return text.isEmpty() && parquet.isEmpty();
    }

    long bytes() {
        return text.stream().mapToLong(Source::bytes).sum()
                + parquet.stream()
                        .flatMap(table -> table.sources.stream())
                        .mapToLong(Source::bytes)
                        .sum();
    }

    /** Returns text as a glob that matches only itself. */
    static String literal(String text) {
        return text.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
    }

    private static Path resolve(java.nio.file.Path folder, String entry) {
        if (entry.contains("**")) {
            throw new IllegalArgumentException(
                    "the history \"" + entry + "\" has **, which a URI cannot; write one * for each level of folders");
        }
        String plain = Patterns.withoutFileScheme(entry);
        if (Patterns.isUri(plain)) {
            return new Path(plain);
        }
        return new Path("file", null, plain.startsWith("/") ? plain : literal(folder.toAbsolutePath() + "/") + plain);
    }

    /** Adds what a glob matches, and returns whether there was anything. */
    private static boolean match(Configuration conf, Path glob, Map<URI, Found> found) throws IOException {
        FileSystem system = glob.getFileSystem(conf);
        for (Path part = glob; part.getParent() != null && isLocal(glob); part = part.getParent()) {
            FileStatus[] parents =
                    new GlobPattern(part.getName()).hasWildcard() ? system.globStatus(part.getParent()) : null;
            for (FileStatus parent : parents == null ? new FileStatus[0] : parents) {
                requireReadableNames(parent.getPath(), part.getName());
            }
        }
        FileStatus[] matches = system.globStatus(glob);
        if (matches == null) {
            throw new InputException(shown(glob.toUri()), "no such file or folder");
        }
        boolean any = false;
        int looseParquet = 2 * found.size() + 1;
        for (FileStatus match : visible(matches)) {
            URI uri = match.getPath().toUri();
            List<FileStatus> parquet = parquetFiles(system, match);
            if (!parquet.isEmpty()) {
                found.putIfAbsent(uri, new Found(match.isDirectory() ? 2 * found.size() : looseParquet, parquet));
                any = true;
                continue;
            }
            for (FileStatus file : match.isDirectory() ? visible(system.listStatus(match.getPath())) : List.of(match)) {
                if (!match.isDirectory()
                        || (file.isFile() && TABLES.matches(file.getPath().getName()))) {
                    found.putIfAbsent(file.getPath().toUri(), new Found(TEXT, List.of(file)));
                    any = true;
                }
            }
        }
        return any;
    }

    private static List<FileStatus> parquetFiles(FileSystem system, FileStatus status) throws IOException {
        if (!status.isDirectory()) {
            return status.getPath().getName().endsWith(".parquet") && status.getLen() > 0 ? List.of(status) : List.of();
        }
        requireReadableNames(status.getPath(), "*");
        FileStatus[] children = system.listStatus(status.getPath());
        if (Arrays.stream(children).anyMatch(child -> child.getPath().getName().equals("_delta_log"))) {
            throw new InputException(
                    shown(status.getPath().toUri()),
                    "is a Delta table, whose files include deleted rows; save it as Parquet");
        }
        List<FileStatus> files = new ArrayList<>();
        for (FileStatus child : visible(children)) {
            files.addAll(parquetFiles(system, child));
        }
        return files;
    }

    /** Hadoop passes in silence over a local file whose name Java's locale cannot spell. */
    private static void requireReadableNames(Path folder, String glob) {
        String[] names = isLocal(folder) ? new File(folder.toUri().getPath()).list() : null;
        GlobPattern wanted = new GlobPattern(glob);
        for (String name : names == null ? new String[0] : names) {
            if (wanted.matches(name)) {
                HostText.HERE.requireIntact("in " + folder.toUri().getPath() + ", the name", name);
            }
        }
    }

    private static boolean isLocal(Path path) {
        return "file".equals(path.toUri().getScheme());
    }

    /** Leaves out what Hadoop and Spark take for bookkeeping, such as {@code _SUCCESS}, and sorts the rest. */
    private static List<FileStatus> visible(FileStatus[] files) {
        return Arrays.stream(files)
                .filter(file -> !file.getPath().getName().matches("\\..*|_[^=.]*"))
                .sorted()
                .toList();
    }
}
