package dev.preheat.problems.internal.outcomes;

import dev.preheat.History;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.PastTask;
import dev.preheat.Space;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Sampler;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Limits and several objectives, warm against cold, and on recorded tables also failures and fidelities. */
public final class OutcomesExperiment implements Experiment {
    private static final List<String> TABLES = List.of("nmt", "nas201", "gpu_conv", "nmt_curves", "lcbench_curves");
    private static final List<Integer> CHECKPOINTS = List.of(10, 20, 40);
    private static final int PAST_TASKS = 5;
    private static final int PAST_ROWS = 40;
    private static final double SHIFT = 0.02;

    /** Solves a problem once. */
    @FunctionalInterface
    interface Solver {
        /** Returns the shortfall as a function of how many of the evaluations count. */
        IntToDoubleFunction solve(Run run, boolean warm, int evaluations);
    }

    @Override
    public String name() {
        return "outcomes";
    }

    @Override
    public String summary() {
        return "Limits, several objectives, failures and fidelities, warm against cold.";
    }

    @Override
    public int defaultRuns() {
        return 10;
    }

    @Override
    public List<Option> options() {
        return List.of(
                new Option(
                        "problems",
                        "A,B",
                        "Some of " + String.join(", ", formulas()) + " (the default) and, with --data, "
                                + String.join(", ", TABLES) + "."),
                new Option("data", "DIR", "The folder of the recorded tables, as NAME.csv.gz."));
    }

    @Override
    public Result run(Settings settings) {
        List<String> names = settings.option("problems")
                .map(list -> Stream.of(list.split(",", -1))
                        .map(String::strip)
                        .distinct()
                        .toList())
                .orElse(formulas());
        for (String name : names) {
            if (!formulas().contains(name) && !TABLES.contains(name)) {
                throw new IllegalArgumentException(
                        "--problems has \"" + name + "\"; expected some of " + formulas() + " and " + TABLES);
            }
            if (TABLES.contains(name) && settings.option("data").isEmpty()) {
                throw new IllegalArgumentException(name + " is a recorded table; pass its folder as --data DIR");
            }
        }
        Replays replays = new Replays(settings, Path.of(settings.option("data").orElse("")));
        List<Table> tables = names.stream()
                .map(name -> switch (name) {
                    case "nmt" -> replays.nmt();
                    case "nas201" -> replays.nas201();
                    case "gpu_conv" -> replays.gpuConv();
                    case "nmt_curves" -> LearningCurves.nmt(replays.folder()).run(settings);
                    case "lcbench_curves" ->
                        LearningCurves.lcbench(replays.folder()).run(settings);
                    default -> formula(settings, Formula.valueOf(name.toUpperCase(Locale.ROOT)), name);
                })
                .toList();
        return new Result(
                "Several outcomes",
                List.of("A formula's history is " + PAST_TASKS + " tasks of " + PAST_ROWS
                        + " random rows, each with its inputs shifted by a normal draw of sd " + SHIFT
                        + ". A table's history is random rows of its other tasks."),
                tables,
                List.of());
    }

    static Optimizer.Builder optimizer(Settings settings, Space space, Outcomes outcomes, Run run) {
        return Optimizer.builder(space, outcomes).engine(settings.engine()).seed(run.seed());
    }

    /** Returns the median shortfalls of cold runs to the last checkpoint, and of warm ones to {@code warmEvaluations}. */
    static Table warmAndCold(Settings settings, String name, String measure, int warmEvaluations, Solver solver) {
        List<Table.Row> rows = new ArrayList<>();
        for (boolean warm : List.of(false, true)) {
            String label = warm ? "warm" : "cold";
            int evaluations = warm ? warmEvaluations : CHECKPOINTS.get(CHECKPOINTS.size() - 1);
            List<IntToDoubleFunction> runs =
                    Runs.map(settings, name + ", " + label, run -> solver.solve(run, warm, evaluations));
            rows.add(new Table.Row(
                    label,
                    CHECKPOINTS.stream()
                            .map(count -> count > evaluations
                                    ? Estimate.NONE
                                    : Estimate.exact(
                                            Scores.median(runs.stream().mapToDouble(run -> run.applyAsDouble(count)))))
                            .toList()));
        }
        return new Table(
                name + ": median " + measure,
                "evaluations",
                CHECKPOINTS.stream().map(String::valueOf).toList(),
                rows);
    }

    private static List<String> formulas() {
        return Stream.of(Formula.values())
                .map(formula -> formula.name().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static Table formula(Settings settings, Formula formula, String name) {
        String measure = formula.outcomes().limits().isEmpty()
                ? "hypervolume still missing"
                : "regret of the best feasible result";
        return warmAndCold(settings, name, measure, CHECKPOINTS.get(0), (run, warm, evaluations) -> {
            Optimizer.Builder builder = optimizer(settings, formula.space(), formula.outcomes(), run)
                    .history(warm ? history(formula, run) : History.of());
            List<Map<String, Double>> seen = Scores.drive(
                    builder, evaluations, point -> formula.evaluate(point, new double[formula.dimension()]));
            return count -> formula.shortfall(seen.subList(0, count));
        });
    }

    private static History history(Formula formula, Run run) {
        UniformRandomProvider random = run.random("history");
        Domain domain = new Domain(formula.space());
        List<PastTask> tasks = new ArrayList<>();
        for (int t = 0; t < PAST_TASKS; t++) {
            double[] shift = Vectors.times(
                    SHIFT,
                    ZigguratSampler.NormalizedGaussian.of(random)
                            .samples(formula.dimension())
                            .toArray());
            PastTask.Builder task = PastTask.builder("task " + t, domain.space());
            new Sampler(domain, random)
                    .next(PAST_ROWS).stream()
                            .map(domain::decode)
                            .forEach(point -> task.add(point, formula.evaluate(point, shift)));
            tasks.add(task.build());
        }
        return History.of(tasks);
    }
}
