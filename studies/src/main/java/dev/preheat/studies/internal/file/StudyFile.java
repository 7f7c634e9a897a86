package dev.preheat.studies.internal.file;

import dev.preheat.Goal;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Outcomes;
import dev.preheat.Space;
import dev.preheat.internal.planner.Methods;
import dev.preheat.studies.internal.history.Columns;
import dev.preheat.studies.internal.history.Patterns;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a study file says, checked.
 *
 * @param columns the objective's name, and the other columns of history files
 * @param history paths and glob patterns, relative to {@link #folder}
 */
public record StudyFile(
        Path path,
        Outcomes outcomes,
        Method method,
        String task,
        long seed,
        Space space,
        Columns columns,
        List<String> history,
        ModelOptions model) {
    private static final List<String> PLAIN_KEYS = List.of(
            "objective",
            "goal",
            "objectives",
            "limits",
            "cost",
            "method",
            "task",
            "seed",
            "history",
            "history_only",
            "candidates",
            "constraints");
    private static final List<String> KEYS = Stream.concat(
                    PLAIN_KEYS.stream(), Stream.of("parameters", "columns", "model"))
            .toList();

    /**
     * Reads a study file, with its candidates and samples but not its history.
     *
     * @param notes hears what the user should know about how the files were read
     * @throws dev.preheat.studies.InputException naming the file, the line and the cause
     */
    public static StudyFile read(Path path, Consumer<String> notes) {
        Setting root = Document.parse(path, notes);
        root.allow(KEYS);
        refuseMisplacedKeys(root);
        Outcomes outcomes = OutcomesReader.read(root);
        Space space = new SpaceReader(notes).read(root);
        Optional<Setting> named = root.get("method");
        Method method = named.map(value -> value.oneOf(Method.class)).orElse(Method.AUTO);
        named.orElse(root.require("parameters")).check(() -> Methods.resolve(method, space));
        root.get("objectives").orElse(root.require("parameters")).check(() -> {
            Methods.check(space, outcomes);
            return outcomes;
        });
        return new StudyFile(
                path,
                outcomes,
                method,
                root.get("task").map(StudyFile::name).orElse("current"),
                root.get("seed").map(Setting::whole).orElse(0L),
                space,
                columns(root, outcomes.names()),
                root.get("history").map(Setting::elements).orElse(List.of()).stream()
                        .map(Setting::text)
                        .toList(),
                root.get("model")
                        .map(table -> ModelReader.read(table, space.parameters().size()))
                        .orElse(ModelOptions.FITTED));
    }

    /** Returns this study with another task, seed or method; null keeps the file's. */
    public StudyFile with(@Nullable String otherTask, @Nullable Long otherSeed, @Nullable Method otherMethod) {
        if (otherTask != null && otherTask.isBlank()) {
            throw new IllegalArgumentException("the task needs a name");
        }
        if (otherMethod != null) {
            Methods.resolve(otherMethod, space);
        }
        return new StudyFile(
                path,
                outcomes,
                otherMethod == null ? method : otherMethod,
                otherTask == null ? task : otherTask,
                otherSeed == null ? seed : otherSeed,
                space,
                columns,
                history,
                model);
    }

    /** Returns this study with more history, whose paths and patterns start from the working folder. */
    public StudyFile withHistory(List<String> more) {
        List<String> all = new ArrayList<>(history);
        for (String entry : more) {
            if (entry.isBlank()) {
                throw new IllegalArgumentException("the history needs a path or a pattern");
            }
            boolean placed = Patterns.isUri(entry) || entry.startsWith("~/") || new File(entry).isAbsolute();
            all.add(placed ? entry : new File(entry).getAbsolutePath());
        }
        return new StudyFile(path, outcomes, method, task, seed, space, columns, List.copyOf(all), model);
    }

    /** Returns the first objective. */
    public String objective() {
        return outcomes.names().get(0);
    }

    /** Returns the first objective's goal. */
    public Goal goal() {
        return outcomes.objectives().values().iterator().next();
    }

    /** Returns the folder that relative paths start from. */
    public Path folder() {
        return path.resolveSibling("");
    }

    /** Returns the store's path: beside the study file, with the same stem. */
    public Path store() {
        String name = String.valueOf(path.getFileName());
        int dot = name.lastIndexOf('.');
        return path.resolveSibling((dot > 0 ? name.substring(0, dot) : name) + ".db");
    }

    /** In TOML, a key added at the end of the file joins the last table. */
    private static void refuseMisplacedKeys(Setting root) {
        for (Setting entry : root.get("parameters").map(Setting::entries).orElse(List.of())) {
            if (PLAIN_KEYS.contains(entry.key()) && !entry.isTable()) {
                throw entry.error("\"" + entry.key() + "\" stands under [parameters]; move it above the first table");
            }
        }
    }

    /** A week or a year may be written without quotes. */
    private static String name(Setting task) {
        return task.value() instanceof Long number ? number.toString() : task.text();
    }

    private static Columns columns(Setting root, List<String> outcomes) {
        Optional<Setting> table = root.get("columns");
        table.ifPresent(columns -> columns.allow(List.of("task", "variance", "time")));
        return new Columns(
                outcomes.get(0),
                column(table, "task"),
                column(table, "variance"),
                column(table, "time"),
                root.get("history_only").map(Setting::elements).orElse(List.of()).stream()
                        .map(StudyFile::name)
                        .toList(),
                List.copyOf(outcomes.subList(1, outcomes.size())));
    }

    private static @Nullable String column(Optional<Setting> table, String key) {
        return table.flatMap(columns -> columns.get(key)).map(Setting::text).orElse(null);
    }
}
