package dev.preheat.problems.internal.drift;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.problems.internal.experiment.Copying;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.simulator.Problem;
import dev.preheat.problems.internal.warmstart.Solver;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Solves a task in three ways: warm, cold and by copying. All are scored with the same random numbers.
 *
 * @param checkpoints the numbers of evaluations after which to score, ascending from 0
 * @param engine the one to run on
 */
record Comparison(List<Integer> checkpoints, String engine) {
    /** The true quality of each way's recommendation at one checkpoint. Before any evaluation, a cold start's is NaN. */
    record Scores(double warm, double cold, double copying) {}

    /** The scores at each checkpoint, and the rows that the warm start leaves behind. */
    record Solved(List<Scores> scores, PastTask rows) {}

    /** Solves a task after a history, which is oldest first. */
    Solved solve(Problem task, List<PastTask> history, Run run) {
        List<Scores> scores = new ArrayList<>();
        try (Solver warm = new Solver(task, Method.AUTO, History.of(history), engine, run, 0);
                Solver cold = new Solver(task, Method.AUTO, History.of(), engine, run, 0)) {
            int made = 0;
            for (int count : checkpoints) {
                for (; made < count; made++) {
                    warm.sample();
                    cold.sample();
                }
                scores.add(new Scores(
                        warm.score(),
                        count == 0 ? Double.NaN : cold.score(),
                        task.score(copy(task, history, count, run), run.random("score"))));
            }
            return new Solved(scores, warm.results());
        }
    }

    /** Returns the past row that does best when some are evaluated again, or the latest task's best if none is. */
    static Point copy(Problem task, List<PastTask> history, int evaluations, Run run) {
        List<Point> rows = Copying.rows(history, task.goal())
                .limit(Math.max(1, evaluations))
                .toList();
        UniformRandomProvider noise = run.random("noise");
        Point kept = rows.get(0);
        double highest = Double.NEGATIVE_INFINITY;
        for (Point row : rows.subList(0, Math.min(evaluations, rows.size()))) {
            double value = task.evaluate(row, noise).value();
            double gain = task.goal() == Goal.MAXIMIZE ? value : -value;
            if (gain > highest) {
                highest = gain;
                kept = row;
            }
        }
        return kept;
    }
}
