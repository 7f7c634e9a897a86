package dev.preheat.studies.internal.history;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Names the task of a file that has no task column: the file's name without its extension. Files that would share a
 * name are told apart by their folders, as in {@code may/runs}, and failing that by their extensions.
 */
public final class FileTasks {
    /** Starts a task's name that is to follow its file's. No cell can hold it. */
    private static final String AFTER_FILE = "\0";

    private final List<Path> files;
    private final Map<String, List<Path>> byStem = new HashMap<>();
    private final Map<Path, String> longer = new HashMap<>();

    public FileTasks(List<Path> files) {
        this.files = files;
    }

    /** Returns what stands for the task of a sheet, or of the whole file, until the file's name is known. */
    static String ofSheet(String sheet) {
        return sheet.isEmpty() ? "" : AFTER_FILE + sheet;
    }

    /** Returns a task's whole name, as in {@code runs/May}, given what was read and the name of its file's task. */
    public static String complete(String task, Supplier<String> file) {
        return task.isEmpty() ? file.get() : task.startsWith(AFTER_FILE) ? file.get() + "/" + task.substring(1) : task;
    }

    public String nameOf(Path file) {
        if (byStem.isEmpty()) {
            for (Path each : files) {
                byStem.computeIfAbsent(stem(each), stem -> new ArrayList<>(1)).add(each);
            }
        }
        String stem = stem(file);
        List<Path> namesakes = byStem.getOrDefault(stem, List.of());
        if (namesakes.size() > 1 && !longer.containsKey(file)) {
            tellApart(namesakes);
        }
        return longer.getOrDefault(file, stem);
    }

    private void tellApart(List<Path> namesakes) {
        List<Path> absolute = namesakes.stream()
                .map(file -> file.toAbsolutePath().normalize())
                .toList();
        boolean foldersDiffer =
                absolute.stream().map(Path::getParent).distinct().count() == absolute.size();
        int shared = 0;
        while (allAgreeAt(absolute, shared)) {
            shared++;
        }
        for (int i = 0; i < absolute.size(); i++) {
            Path file = absolute.get(i);
            StringBuilder name = new StringBuilder();
            for (int part = shared; part < file.getNameCount() - 1; part++) {
                name.append(file.getName(part)).append('/');
            }
            longer.put(namesakes.get(i), name + (foldersDiffer ? stem(file) : String.valueOf(file.getFileName())));
        }
    }

    private static boolean allAgreeAt(List<Path> files, int part) {
        return files.stream().allMatch(file -> part < file.getNameCount() - 1)
                && files.stream().map(file -> file.getName(part)).distinct().count() == 1;
    }

    private static String stem(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.', name.length() - (name.endsWith(".gz") ? 4 : 1));
        return dot > 0 ? name.substring(0, dot) : name;
    }
}
