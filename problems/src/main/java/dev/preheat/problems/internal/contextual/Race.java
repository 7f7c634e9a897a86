package dev.preheat.problems.internal.contextual;

import dev.preheat.problems.internal.experiment.Curve;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The opportunity cost of one batch size and penalty as samples accumulate, with the true model known.
 *
 * @param stride samples between two measurements
 * @param costs for each run, after 0, stride, 2 · stride, … samples
 */
record Race(int batch, int stride, List<double[]> costs) {
    static final int FIRST_STAGE = 20;
    private static final int LEAST_STRIDE = 8;

    /** Makes the runs. A run has the same function, first stage and test contexts in every race of one lengthscale. */
    static Race run(Settings settings, double lengthscale, int batch, boolean wholePoints, int samples) {
        int stride = Math.max(batch, LEAST_STRIDE);
        Learner.Plan plan = new Learner.Plan(Landscape.trueModel(lengthscale), wholePoints, List.of());
        String stage = "lengthscale " + (int) lengthscale + ", batches of " + batch;
        return new Race(batch, stride, Runs.map(settings, stage, run -> {
            Landscape landscape =
                    new Landscape(Landscape.surface(lengthscale, run.random("function")), run.random("tests"));
            double[] costs = new double[(samples + stride - 1) / stride + 1];
            try (Learner learner = new Learner(landscape, plan, settings.engine(), run)) {
                learner.firstStage(FIRST_STAGE);
                for (int i = 0; i < costs.length; i++) {
                    learner.sample(i == 0 ? 0 : stride, batch);
                    costs[i] = landscape.opportunityCost(learner.policy());
                }
            }
            return costs;
        }));
    }

    Curve curve(String label) {
        int length = costs.get(0).length;
        return new Curve(
                label,
                IntStream.range(0, length).mapToObj(i -> (double) i * stride).toList(),
                IntStream.range(0, length)
                        .mapToObj(i -> Estimate.of(costs, run -> run[i]))
                        .toList());
    }

    /** Returns the samples after which the mean cost is down to {@code target}; empty if it never is. */
    Estimate samplesTo(double target) {
        return jackknife(without -> crossing(target, without));
    }

    /** Returns the samples that a sequential race needs, over those that this one needs. */
    Estimate efficiency(Race sequential, double target) {
        return jackknife(without -> sequential.crossing(target, without) / crossing(target, without));
    }

    /** Interpolates the logarithm of the mean cost of all runs but one, or of all if {@code without} is −1. */
    private double crossing(double target, int without) {
        double before = Double.NaN;
        for (int i = 0; i < costs.get(0).length; i++) {
            int checkpoint = i;
            double cost = IntStream.range(0, costs.size())
                    .filter(run -> run != without)
                    .mapToDouble(run -> costs.get(run)[checkpoint])
                    .average()
                    .orElseThrow();
            if (cost <= target) {
                return i == 0 ? 0 : stride * (i - 1 + Math.log(before / target) / Math.log(before / cost));
            }
            before = cost;
        }
        return Double.NaN;
    }

    /** Returns a figure of all runs, with the standard error that follows from leaving out each in turn. */
    private Estimate jackknife(IntToDoubleFunction figure) {
        int n = costs.size();
        Estimate spread = Estimate.of(IntStream.range(0, n).mapToDouble(figure).toArray());
        return new Estimate(figure.applyAsDouble(-1), (n - 1) * spread.standardError(), null);
    }
}
