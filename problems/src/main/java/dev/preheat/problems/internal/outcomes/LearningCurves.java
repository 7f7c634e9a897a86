package dev.preheat.problems.internal.outcomes;

import dev.preheat.Goal;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.internal.Vectors;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import dev.preheat.problems.internal.outcomes.RecordedTable.Row;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Recorded training runs, searched cold at full length and with the length as a fidelity. A trial trains from the start,
 * pays for all of it, and gives the best value that its run has reached by then.
 *
 * @param cost the column that adds up along a run
 */
record LearningCurves(String name, RecordedTable table, Goal goal, String cost) {
    private static final List<Double> LENGTHS = List.of(0.06, 0.12, 0.25, 0.5, 1.0);
    private static final int FULL_EVALUATIONS = 20;
    private static final int MOST_SETTINGS = 1000;

    static LearningCurves nmt(Path folder) {
        RecordedTable table = RecordedTable.read(
                folder.resolve("nmt_curves.csv.gz"), Set.of("bpe", "model_size", "initial_lr"), "y", "checkpoint");
        return new LearningCurves("nmt_curves", table, Goal.MINIMIZE, "checkpoint");
    }

    static LearningCurves lcbench(Path folder) {
        RecordedTable table = RecordedTable.read(
                folder.resolve("lcbench_curves.csv.gz"),
                Set.of("batch_size", "learning_rate", "max_units"),
                "y",
                "seconds");
        return new LearningCurves("lcbench_curves", table, Goal.MAXIMIZE, "seconds");
    }

    Table run(Settings settings) {
        List<double[]> runs = Runs.map(settings, name, run -> compare(settings, run));
        List<String> labels = List.of(
                "best of 20 at full length",
                "recommended after those",
                "recommended with the fidelity, at half the cost");
        return new Table(
                name + ": median regret, in percent of the gap from the median setting to the best",
                "",
                List.of("regret"),
                IntStream.range(0, labels.size())
                        .mapToObj(i -> new Table.Row(
                                labels.get(i),
                                List.of(Estimate.exact(
                                        Scores.median(runs.stream().mapToDouble(run -> run[i]))))))
                        .toList());
    }

    private double[] compare(Settings settings, Run run) {
        Map<Point, List<Row>> curves = table.current(run).stream()
                .filter(row -> !row.outcomes().isEmpty())
                .collect(Collectors.groupingBy(Row::point, LinkedHashMap::new, Collectors.toList()));
        List<Point> points =
                RecordedTable.sample(List.copyOf(curves.keySet()), MOST_SETTINGS, run.random("candidates"));
        Function<Point, Map<String, Double>> train = point -> {
            Map<String, Object> setting = new LinkedHashMap<>(point.asMap());
            setting.remove("length");
            return train(
                    Objects.requireNonNull(curves.get(Point.of(setting))),
                    point.has("length") ? point.real("length") : 1);
        };
        Outcomes plain = Outcomes.of("y", goal);
        List<Map<String, Double>> all = points.stream().map(train).toList();
        double best = Scores.bestFeasible(plain, all);
        double gap = Scores.median(Scores.feasible(plain, all)) - best;
        ToDoubleFunction<Point> regret = point -> 100 * (Scores.loss(plain, train.apply(point), 0) - best) / gap;

        double[] regrets = Vectors.filled(3, Double.POSITIVE_INFINITY);
        double budget = 0;
        try (Optimizer full = OutcomesExperiment.optimizer(
                        settings, table.space().candidates(points).build(), plain, run)
                .build()) {
            for (int i = 0; i < Math.min(FULL_EVALUATIONS, points.size()); i++) {
                Trial trial = full.ask();
                full.tell(trial, train.apply(trial.point()));
                budget += costOf(train.apply(trial.point())) / 2;
                regrets[0] = Math.min(regrets[0], regret.applyAsDouble(trial.point()));
            }
            regrets[1] = regret.applyAsDouble(full.best().point());
        }
        Space space = table.space()
                .add(Parameter.real("length", LENGTHS.get(0), 1).log().fidelity())
                .candidates(points.stream()
                        .flatMap(point -> LENGTHS.stream().map(length -> point.with("length", length)))
                        .toList())
                .build();
        try (Optimizer partial = OutcomesExperiment.optimizer(settings, space, plain.cost(cost), run)
                .build()) {
            // The trial that would overspend is not told, unless it is the first.
            for (boolean first = true; ; first = false) {
                Trial trial = partial.ask();
                budget -= costOf(train.apply(trial.point()));
                if (budget < 0 && !first) {
                    break;
                }
                partial.tell(trial, train.apply(trial.point()));
            }
            regrets[2] = regret.applyAsDouble(partial.best().point());
        }
        return regrets;
    }

    private Map<String, Double> train(List<Row> curve, double length) {
        List<Map<String, Double>> done = curve.subList(0, (int) Math.ceil(length * curve.size())).stream()
                .map(Row::outcomes)
                .toList();
        return Map.of(
                "y",
                -goal.sign() * Scores.bestFeasible(Outcomes.of("y", goal), done),
                cost,
                costOf(done.get(done.size() - 1)));
    }

    private double costOf(Map<String, Double> outcomes) {
        return Objects.requireNonNull(outcomes.get(cost));
    }
}
