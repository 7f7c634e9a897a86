package dev.preheat.cli.internal;

import dev.preheat.Point;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.Budget;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.Runner;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.run.CommandEvaluator;
import dev.preheat.studies.internal.run.CommandTemplate;
import dev.preheat.studies.internal.run.Evaluator;
import dev.preheat.studies.internal.run.StopSignal;
import dev.preheat.studies.internal.run.TimeLimit;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Evaluate a command until the task has spent a budget of trials or of cost.",
        customSynopsis = "preheat run STUDY --budget N [OPTIONS] -- CMD...",
        footer = "%nCMD runs with no shell. It gets the parameters wherever its arguments say {name}, and as a JSON"
                + " object on standard input. Its last line of output is a number, or {\"value\": v, \"variance\": s},"
                + " or for several outcomes {\"values\": {...}, \"variances\": {...}}.")
final class RunCommand implements Callable<Integer> {
    @Mixin
    private StudyOptions options;

    @Option(
            names = "--budget",
            paramLabel = "N",
            description = "Stop at N finished trials, counting failed ones and those of earlier runs.")
    private @Nullable Long trials;

    @Option(
            names = "--budget-cost",
            paramLabel = "C",
            description = "Stop when the costs of the task's trials add up to C.")
    private @Nullable Double cost;

    @Option(names = "--parallel", paramLabel = "K", description = "Keep K evaluations going (default: 1).")
    private int parallel = 1;

    @Option(
            names = "--timeout",
            paramLabel = "D",
            converter = DurationConverter.class,
            description = "Fail an evaluation that takes longer, such as 90s, 5m or 2h.")
    private @Nullable Duration timeout;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "CMD", description = "The command and its arguments.")
    private List<String> command;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        if (trials == null && cost == null) {
            throw new IllegalArgumentException("run needs --budget N, --budget-cost C, or both");
        }
        Budget budget = new Budget(
                Objects.requireNonNullElse(trials, Long.MAX_VALUE),
                Objects.requireNonNullElse(cost, Double.POSITIVE_INFINITY));
        try (LiveStudy study = options.open(output)) {
            CommandTemplate template = new CommandTemplate(command, study.file().space());
            template.doubts().forEach(doubt -> output.note("warning: " + doubt));
            Evaluator evaluator = new CommandEvaluator(template);
            Runner.Summary summary;
            try (StopSignal signal = new StopSignal()) {
                try {
                    summary = Runner.run(
                            study,
                            timeout == null ? evaluator : new TimeLimit(evaluator, timeout),
                            budget,
                            parallel,
                            this::announce);
                } catch (CancellationException e) {
                    output.note("Stopped. The finished trials are stored, and the same command resumes the run.");
                    return 1;
                }
            }
            conclude(study, summary);
            return 0;
        }
    }

    private void announce(StoredTrial trial, Runner.Summary soFar) {
        long finished = soFar.complete() + soFar.failed();
        String start = "[" + finished + (trials == null ? "" : "/" + trials)
                + (cost == null ? "" : ", cost " + Text.number(soFar.cost()) + "/" + Text.number(cost))
                + "] trial " + trial.id();
        String point = Text.exactPoint(trial.point());
        String measured = trial.outcomes().entrySet().stream()
                .map(outcome ->
                        outcome.getKey() + " " + Text.number(outcome.getValue().value()))
                .collect(Collectors.joining(", "));
        if (trial.evaluation() instanceof Evaluation.Failure failure) {
            output.note(start + " failed at " + point + (measured.isEmpty() ? "" : ", keeping " + measured) + ": "
                    + failure.cause().replace("\n", "\n    "));
        } else {
            output.note(start + ": " + measured + " at " + point);
        }
        if (trials != null) {
            output.progress().update("evaluating", finished, trials);
        }
    }

    private void conclude(LiveStudy study, Runner.Summary summary) {
        if (summary.usedUp()) {
            output.note(AskCommand.USED_UP);
        }
        Map<String, @Nullable Object> json = Json.object();
        List<List<String>> table = new ArrayList<>();
        Optional<Best> best = summary.complete() > 0
                        && Best.contextNames(study.file().space()).isEmpty()
                ? Optional.of(Best.of(study, Point.of(Map.of())))
                : Optional.empty();
        best.ifPresent(found -> json.putAll(found.json()));
        json.putAll(Json.object("complete", summary.complete(), "failed", summary.failed()));
        table.add(List.of("trials", summary.complete() + " complete, " + summary.failed() + " failed"));
        String costName = study.file().outcomes().cost().orElse(null);
        if (costName != null) {
            json.put("cost", summary.cost());
            table.add(List.of("spent", Text.number(summary.cost()) + " " + costName));
        }
        if (output.isJson()) {
            output.json(json);
        } else {
            best.ifPresentOrElse(found -> found.print(output, table), () -> output.table(table));
        }
    }
}
