package dev.preheat.cli.internal;

import dev.preheat.Method;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.reproduce.ResultJson;
import dev.preheat.cli.internal.reproduce.ResultPage;
import dev.preheat.cli.internal.reproduce.ResultText;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.problems.internal.experiment.Curve;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** Runs one experiment. It has the options that all share, and those that the experiment declares. */
@Command
final class ExperimentCommand implements Runnable {
    private final Experiment experiment;

    @Spec
    private CommandSpec spec;

    @Option(names = "--runs", paramLabel = "N", description = "Independent runs (default: ${DEFAULT-VALUE}).")
    private int runs;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of all random choices (default: 1).")
    private long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "Runs at once (default: one per core).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--out", paramLabel = "FILE.html", description = "Also draw the curves on a page.")
    private @Nullable Path out;

    @Mixin
    private EngineOption engine;

    @Mixin
    private Output output;

    private ExperimentCommand(Experiment experiment) {
        this.experiment = experiment;
        runs = experiment.defaultRuns();
    }

    static CommandSpec specOf(Experiment experiment) {
        CommandSpec spec = CommandSpec.forAnnotatedObject(new ExperimentCommand(experiment));
        spec.usageMessage().description(literal(experiment.summary()));
        if (!experiment.defaultMethods().isEmpty()) {
            String methods =
                    experiment.defaultMethods().stream().map(Curve::label).collect(Collectors.joining(","));
            spec.addOption(OptionSpec.builder("--methods")
                    .paramLabel("METHOD")
                    .description("The methods to compare (default: " + methods + ").")
                    .type(List.class)
                    .auxiliaryTypes(Method.class)
                    .splitRegex(",")
                    .build());
        }
        for (Experiment.Option option : experiment.options()) {
            spec.addOption(OptionSpec.builder("--" + option.name())
                    .paramLabel(option.label())
                    .description(literal(option.description()))
                    .type(String.class)
                    .build());
        }
        experiment
                .files()
                .ifPresent(description -> spec.addPositional(PositionalParamSpec.builder()
                        .paramLabel("FILE")
                        .description(literal(description))
                        .index("0..*")
                        .arity("1..*")
                        .required(true)
                        .type(List.class)
                        .auxiliaryTypes(Path.class)
                        .build()));
        return spec;
    }

    @Override
    public void run() {
        Settings settings = settings(spec.commandLine().getParseResult());
        if (out != null) {
            Page.checkDestination(out);
        }
        // Opening it here refuses a bad engine at once. Runs are small, so "auto" keeps them on the CPU.
        String engineName;
        try (Engine opened = Engines.open(engine.choice(), 0)) {
            engineName = opened.name();
        }
        Result result = experiment.run(settings);
        List<String> facts = List.of(Text.count(runs, "run"), "seed " + seed, "engine " + engineName);
        if (output.isJson()) {
            output.json(ResultJson.of(experiment.name(), result, settings, engineName));
        } else {
            ResultText.lines(result, facts).forEach(output::line);
        }
        if (out != null) {
            ResultPage.of(result, facts).write(out);
            output.note("Wrote " + out);
        }
    }

    private Settings settings(ParseResult parsed) {
        Map<String, String> options = new HashMap<>();
        for (Experiment.Option option : experiment.options()) {
            if (parsed.hasMatchedOption("--" + option.name())) {
                options.put(option.name(), parsed.matchedOptionValue("--" + option.name(), ""));
            }
        }
        List<Method> methods = parsed.matchedOptionValue("--methods", experiment.defaultMethods());
        if (methods.isEmpty() && parsed.hasMatchedOption("--methods")) {
            throw new IllegalArgumentException("--methods names no method");
        }
        List<Path> files = parsed.matchedPositionalValue(0, List.of());
        return new Settings(runs, seed, threads, engine.choice(), methods, options, files, output.progress());
    }

    /** Picocli reads help text as a format string. */
    private static String literal(String text) {
        return text.replace("%", "%%");
    }
}
