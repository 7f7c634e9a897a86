package dev.preheat.cli.internal;

import dev.preheat.Method;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.LiveStudy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Mixed into every command on a study: its file, and the options that override it. */
final class StudyOptions {
    @Parameters(index = "0", paramLabel = "STUDY", description = "The study file.")
    private Path path;

    @Option(names = "--task", paramLabel = "NAME", description = "The current task; all others are its history.")
    private @Nullable String task;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of all random choices.")
    private @Nullable Long seed;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "auto, wskg, blend, rgpe, kg, ei, sbo, levi or random.")
    private @Nullable Method method;

    @Option(names = "--history", paramLabel = "PATH", description = "More history than the study file names.")
    private List<String> history = new ArrayList<>();

    @Mixin
    private EngineOption engine;

    LiveStudy open(Output output) {
        return openStudy(output).live();
    }

    Study openStudy(Output output) {
        // Java puts U+FFFD for bytes that the locale cannot decode, which would silently name another task.
        if (task != null && task.indexOf('\uFFFD') >= 0) {
            throw new IllegalArgumentException("the task's name is not text in this locale; try LC_ALL=C.UTF-8");
        }
        Study.Builder study =
                Study.builder(path).progress(output.progress()).optimizer(builder -> builder.engine(engine.choice()));
        Optional.ofNullable(task).ifPresent(study::task);
        Optional.ofNullable(seed).ifPresent(study::seed);
        Optional.ofNullable(method).ifPresent(study::method);
        history.forEach(study::history);
        return study.open(output.backend());
    }
}
