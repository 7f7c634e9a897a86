package dev.preheat.problems.internal.drift;

import static dev.preheat.problems.internal.simulator.AssembleToOrder.MOST_DEMAND;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.PastTask;
import dev.preheat.internal.Vectors;
import dev.preheat.problems.internal.drift.Comparison.Scores;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.simulator.AssembleToOrder;
import dev.preheat.problems.internal.warmstart.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Weeks of the assemble-to-order problem under drifting demand, each solved with the earlier ones as history.
 *
 * @param weeks how many there are, at least 2
 * @param firstBudget the evaluations of the first, which has no history and is not scored
 */
record Season(int weeks, int firstBudget) {
    /** The standard deviation of the weekly change in the logarithm of each product's demand. */
    private static final double STEP = 0.1;

    /** Draws the weeks' problems. The first is ATO 1. */
    List<AssembleToOrder> draw(Run run) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(run.random("demand"));
        double[] factors = Vectors.filled(AssembleToOrder.PRODUCTS, 1);
        List<AssembleToOrder> problems = new ArrayList<>();
        for (int week = 1; week <= weeks; week++) {
            problems.add(AssembleToOrder.withDemand("week " + week, factors));
            for (int product = 0; product < factors.length; product++) {
                double moved = factors[product] * Math.exp(STEP * normal.sample());
                factors[product] = Vectors.clamp(moved, 1 / MOST_DEMAND, MOST_DEMAND);
            }
        }
        return problems;
    }

    /** Returns the profits at each checkpoint, averaged over the weeks after the first. */
    List<Scores> solve(Comparison comparison, Run run) {
        List<AssembleToOrder> problems = draw(run);
        List<PastTask> history = new ArrayList<>();
        try (Solver first = new Solver(problems.get(0), Method.AUTO, History.of(), comparison.engine(), run, 0)) {
            for (int made = 0; made < firstBudget; made++) {
                first.sample();
            }
            history.add(first.results());
        }
        List<List<Scores>> weekly = new ArrayList<>();
        for (AssembleToOrder week : problems.subList(1, weeks)) {
            Comparison.Solved solved = comparison.solve(week, history, run.split(week.label()));
            weekly.add(solved.scores());
            history.add(solved.rows());
        }
        return IntStream.range(0, comparison.checkpoints().size())
                .mapToObj(i -> new Scores(
                        Estimate.of(weekly, week -> week.get(i).warm()).mean(),
                        Estimate.of(weekly, week -> week.get(i).cold()).mean(),
                        Estimate.of(weekly, week -> week.get(i).copying()).mean()))
                .toList();
    }
}
