package dev.preheat.studies.internal.infer;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Progress;
import dev.preheat.Space;
import dev.preheat.studies.internal.history.Columns;
import dev.preheat.studies.internal.history.HistoryReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The study that some files seem to come from.
 *
 * @param goals of the objectives, as far as the files state them
 * @param origins for each parameter's name, where its range comes from
 */
public record Inferred(
        List<Path> files,
        Space space,
        Columns columns,
        Map<String, Goal> goals,
        Map<String, String> origins,
        List<LeftOut> leftOut,
        List<Doubt> doubts) {
    /**
     * A column that is not taken as a parameter.
     *
     * @param parameter what it would be, if it could be one
     */
    public record LeftOut(
            String name, String reason, @Nullable Parameter parameter) {}

    /** Returns the goal of the first objective, if the files state it. */
    public Optional<Goal> goal() {
        return Optional.ofNullable(goals.get(columns.objective()));
    }

    /** Reads the files as history for this study. */
    public List<PastTask> tasks(Consumer<String> notes) {
        return new HistoryReader(space, columns, Cache.NONE, Progress.NONE).read(files, notes);
    }
}
