package dev.preheat.problems.internal.outcomes;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Limit;
import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import dev.preheat.problems.internal.outcomes.RecordedTable.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Tables of real evaluations, each replayed with its tasks in turn as the current one and the others as the history. */
record Replays(Settings settings, Path folder) {
    private static final int MOST_CANDIDATES = 5000;

    /** Translation models: BLEU against decoding time. */
    Table nmt() {
        RecordedTable table = RecordedTable.read(
                folder.resolve("nmt.csv.gz"), Set.of("bpe", "embed", "learning_rate"), "y", "decode_seconds");
        Outcomes outcomes = Outcomes.of("y", Goal.MAXIMIZE).and("decode_seconds", Goal.MINIMIZE);
        return OutcomesExperiment.warmAndCold(
                settings,
                "nmt",
                "percent of the hypervolume above the median results still missing",
                20,
                (run, warm, evaluations) -> {
                    List<Row> rows = table.current(run);
                    List<Map<String, Double>> all =
                            rows.stream().map(Row::outcomes).toList();
                    double right = Scores.median(all.stream().mapToDouble(result -> Scores.loss(outcomes, result, 0)));
                    double top = Scores.median(all.stream().mapToDouble(result -> Scores.loss(outcomes, result, 1)));
                    double most = Scores.hypervolume(outcomes, all, right, top);
                    List<Map<String, Double>> seen = replay(
                            table,
                            rows,
                            outcomes,
                            warm ? table.history(run, 50, true) : History.of(),
                            run,
                            evaluations);
                    return count -> 100 * (1 - Scores.hypervolume(outcomes, seen.subList(0, count), right, top) / most);
                });
    }

    /** Network architectures: the least error, with the latency limited to its median. */
    Table nas201() {
        RecordedTable table = RecordedTable.read(folder.resolve("nas201.csv.gz"), Set.of(), "y", "latency_ms");
        return OutcomesExperiment.warmAndCold(
                settings,
                "nas201",
                "regret, in percent of the gap from the median feasible error to the best",
                20,
                (run, warm, evaluations) -> {
                    List<Row> rows =
                            RecordedTable.sample(table.current(run), MOST_CANDIDATES, run.random("candidates"));
                    List<Map<String, Double>> all =
                            rows.stream().map(Row::outcomes).toList();
                    Outcomes outcomes = Outcomes.of("y", Goal.MINIMIZE)
                            .limit(new Limit(
                                    "latency_ms",
                                    true,
                                    Scores.median(all.stream()
                                            .mapToDouble(result -> Objects.requireNonNull(result.get("latency_ms"))))));
                    double best = Scores.bestFeasible(outcomes, all);
                    double gap = Scores.median(Scores.feasible(outcomes, all)) - best;
                    List<Map<String, Double>> seen = replay(
                            table,
                            rows,
                            outcomes,
                            warm ? table.history(run, 200, true) : History.of(),
                            run,
                            evaluations);
                    return count ->
                            100 * Math.min(1, (Scores.bestFeasible(outcomes, seen.subList(0, count)) - best) / gap);
                });
    }

    /** GPU kernels, some of which do not compile or run. Most runs have no failure, so these figures are means. */
    Table gpuConv() {
        RecordedTable table =
                RecordedTable.read(folder.resolve("gpu_conv.csv.gz"), Set.of("block_size_x", "block_size_y"), "y");
        Outcomes outcomes = Outcomes.of("y", Goal.MINIMIZE);
        List<Table.Row> lines = new ArrayList<>();
        for (boolean withFailures : List.of(false, true)) {
            String label = withFailures ? "history with its failures" : "history without them";
            List<double[]> runs = Runs.map(settings, "gpu_conv, " + label, run -> {
                List<Row> rows = table.current(run);
                List<Map<String, Double>> all = rows.stream()
                        .map(Row::outcomes)
                        .filter(result -> !result.isEmpty())
                        .toList();
                List<Map<String, Double>> seen =
                        replay(table, rows, outcomes, table.history(run, 200, withFailures), run, 20).stream()
                                .filter(result -> !result.isEmpty())
                                .toList();
                double best = Scores.bestFeasible(outcomes, all);
                return new double[] {
                    20 - seen.size(),
                    100
                            * Math.min(
                                    1,
                                    (Scores.bestFeasible(outcomes, seen) - best)
                                            / (Scores.median(Scores.feasible(outcomes, all)) - best))
                };
            });
            lines.add(new Table.Row(
                    label, List.of(Estimate.of(runs, run -> run[0]), Estimate.of(runs, run -> run[1]))));
        }
        return new Table(
                "gpu_conv: means after 20 warm trials", "", List.of("failed trials", "regret, in percent"), lines);
    }

    private List<Map<String, Double>> replay(
            RecordedTable table, List<Row> rows, Outcomes outcomes, History history, Run run, int evaluations) {
        Map<Point, Map<String, Double>> recorded = new LinkedHashMap<>();
        rows.forEach(row -> recorded.putIfAbsent(row.point(), row.outcomes()));
        if (recorded.size() < evaluations) {
            throw new IllegalArgumentException(
                    "a task in " + folder + " has " + recorded.size() + " settings; expected at least " + evaluations);
        }
        Space space = table.space().candidates(List.copyOf(recorded.keySet())).build();
        return Scores.drive(
                OutcomesExperiment.optimizer(settings, space, outcomes, run).history(history),
                evaluations,
                point -> Objects.requireNonNull(recorded.get(point)));
    }
}
