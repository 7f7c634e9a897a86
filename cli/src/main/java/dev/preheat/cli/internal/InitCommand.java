package dev.preheat.cli.internal;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Parameter;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.infer.Doubt;
import dev.preheat.studies.internal.infer.Hints;
import dev.preheat.studies.internal.infer.Inference;
import dev.preheat.studies.internal.infer.Inferred;
import dev.preheat.studies.internal.infer.StudyText;
import dev.preheat.studies.internal.json.Json;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Write a study file inferred from old trials.")
final class InitCommand implements Callable<Integer> {
    private static final Path HERE = Path.of("");

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "CSV, TSV, .xlsx, JSON, or an Optuna database or journal; also a folder or a glob.")
    private List<String> patterns = new ArrayList<>();

    @Option(
            names = "--objective",
            paramLabel = "COLUMN",
            description = "The result's column, where it is not plain; or several, as A,B.")
    private @Nullable String objective;

    @Option(
            names = "--goal",
            paramLabel = "GOAL",
            split = ",",
            description = "maximize or minimize, for each objective, where the file does not tell.")
    private List<Goal> goals = new ArrayList<>();

    @Option(names = "--parameters", paramLabel = "A,B", description = "The columns that are settings. No other is.")
    private List<String> settings = new ArrayList<>();

    @Option(names = "--ignore", paramLabel = "A,B", description = "Columns that are not settings.")
    private List<String> ignored = new ArrayList<>();

    @Option(
            names = {"--study", "--sheet"},
            paramLabel = "NAME",
            description = "The Optuna study or the sheet to read. Repeat it for several.")
    private List<String> parts = new ArrayList<>();

    @Option(names = "--out", paramLabel = "STUDY", description = "The file to write. Default: study.toml.")
    private @Nullable Path out;

    @Mixin
    private Output output;

    @Override
    public Integer call() throws IOException {
        List<Path> files = Inference.files(patterns, output::note);
        Path target = target();
        Questions questions = new Questions(output.terminal());
        Inferred study = infer(files, questions);
        History history = History.of(study.tasks(output::note));
        List<Goal> chosen = goals(study, questions);

        Path folder = Files.createDirectories(target.toAbsolutePath().resolveSibling(""))
                .toRealPath();
        List<String> entries = new ArrayList<>();
        for (String pattern : patterns) {
            entries.add(seenFrom(folder, pattern));
        }
        Files.writeString(target, StudyText.of(study, chosen, entries), StandardOpenOption.CREATE_NEW);
        report(target, study, chosen, history);
        return 0;
    }

    /** Infers the study, and again if a person overrules a guess. */
    private Inferred infer(List<Path> files, Questions questions) throws IOException {
        Hints hints = new Hints(objective, settings, ignored, List.of(), parts);
        List<String> notes = new ArrayList<>();
        Inferred study = Inference.withHints(files, hints, notes::add);
        Hints answered = hints;
        for (Doubt doubt : study.doubts()) {
            Boolean isSetting = questions.yesOrNo(doubt.question(), doubt.kept());
            answered = isSetting == null ? answered : answered.settled(doubt.column(), isSetting);
        }
        if (!answered.equals(hints)) {
            notes.clear();
            study = Inference.withHints(files, answered, notes::add);
        }
        notes.forEach(output::note);
        Doubt.notes(study.doubts()).forEach(output::note);
        return study;
    }

    private List<Goal> goals(Inferred study, Questions questions) throws IOException {
        List<String> objectives = study.columns().outcomes();
        boolean given = goals.size() == objectives.size();
        if (!given && !goals.isEmpty()) {
            String mismatch = "--goal gives " + Text.count(goals.size(), "goal") + " for "
                    + Text.count(objectives.size(), "objective") + " (" + String.join(", ", objectives) + ")";
            if (objectives.size() == 1 || study.goals().size() < objectives.size()) {
                throw new IllegalArgumentException(
                        mismatch + "; give one for each, with commas between them, or choose with --objective");
            }
            output.note(mismatch + ", so the goals of the old trials are kept");
        }
        List<Goal> chosen = new ArrayList<>();
        for (String name : objectives) {
            Goal stated = study.goals().get(name);
            Goal goal = given
                    ? goals.get(chosen.size())
                    : stated != null ? stated : questions.goal(name, objectives.size());
            if (stated != null && stated != goal) {
                output.note("--goal is " + word(goal) + ", but the old trials were run to " + word(stated) + " \""
                        + name + "\"");
            }
            chosen.add(goal);
        }
        return chosen;
    }

    /** A study's store has its stem and ".db", which must not be some other database: an input, for one. */
    private Path target() {
        Path target = out != null ? out : Path.of("study.toml");
        if (out == null && !Files.exists(target) && Files.exists(store(target))) {
            target = Path.of("preheat.toml");
        }
        if (Files.exists(target)) {
            throw new InputException(target, "exists already; remove it, or name another file with --out");
        } else if (Files.exists(store(target)) || store(target).equals(target)) {
            throw new InputException(
                    target, "its trials would go in " + store(target) + ", which is taken; name another with --out");
        }
        return target;
    }

    private static Path store(Path study) {
        return study.resolveSibling(String.valueOf(study.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "") + ".db");
    }

    /** Returns a file or glob relative to the study's folder, so that the two can move together, if they are near. */
    private static String seenFrom(Path folder, String pattern) throws IOException {
        File fixed = new File(pattern);
        String rest = "";
        // Links are followed in the folders alone, since the file's own name names its task.
        while (fixed != null && (rest.isEmpty() || !fixed.isDirectory())) {
            rest = fixed.getName() + (rest.isEmpty() ? "" : "/" + rest);
            fixed = fixed.getParentFile();
        }
        if (fixed == null && pattern.startsWith("~/")) {
            return pattern;
        }
        Path start = (fixed == null ? HERE : fixed.toPath()).toRealPath();
        boolean near = start.getNameCount() > 0
                && folder.startsWith(start.getRoot())
                && !folder.relativize(start).startsWith(Path.of("..", "..", ".."))
                && folder.startsWith(start.getRoot().resolve(start.getName(0)));
        String prefix = (near ? folder.relativize(start) : start).toString().replace(File.separatorChar, '/');
        return prefix.isEmpty() || prefix.endsWith("/") ? prefix + rest : prefix + "/" + rest;
    }

    private void report(Path target, Inferred study, List<Goal> chosen, History history) {
        Map<String, String> objectives = new LinkedHashMap<>();
        study.columns().outcomes().forEach(name -> objectives.put(name, word(chosen.get(objectives.size()))));
        List<Parameter> parameters = study.space().parameters();
        if (output.isJson()) {
            Map<String, @Nullable Object> result = Json.object(
                    "study", target.toString(), "objective", study.columns().objective(), "goal", word(chosen.get(0)));
            result.put("objectives", objectives);
            result.put("parameters", parameters.stream().map(Parameter::name).toList());
            result.putAll(Json.object("tasks", history.tasks().size(), "rows", history.size()));
            result.put("constraints", study.space().constraints());
            result.put("doubtful", study.doubts().stream().map(Doubt::column).toList());
            output.json(result);
            return;
        }
        String aim = objectives.entrySet().stream()
                .map(each -> each.getValue() + " \"" + Text.printable(each.getKey()) + "\"")
                .collect(Collectors.joining(" and "));
        output.line("Wrote " + target + ": " + aim + ", from " + Text.count(history.size(), "result") + " in "
                + Text.count(history.tasks().size(), "past task") + ".");
        parameters.forEach(parameter -> output.line("  " + StudyText.declaration(parameter)));
        study.space().constraints().forEach(constraint -> output.line("  " + Text.printable(constraint)));
        output.line("Check the bounds in it, then run: preheat ask " + target);
    }

    private static String word(Goal goal) {
        return goal.name().toLowerCase(Locale.ROOT);
    }
}
