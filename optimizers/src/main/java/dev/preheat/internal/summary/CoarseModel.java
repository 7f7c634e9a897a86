package dev.preheat.internal.summary;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.PastPosterior;
import dev.preheat.internal.space.Encoding;
import java.util.Arrays;
import java.util.List;

/**
 * A summary of a survey's sample on few inducing points: a first look at where the history is good.
 *
 * @param doubt the shared function's typical variance under it, at the sample's points
 */
record CoarseModel(Hyperparameters hyper, MeanFunction mean, double doubt) {
    private static final int PROBES = 128;

    static CoarseModel of(Engine engine, Encoding encoding, Plan plan, Survey survey) {
        Hyperparameters hyper = plan.hyperparameters(encoding);
        Inputs points = plan.inputs(encoding);
        double[] sums;
        try (Accumulator accumulator = new Accumulator(engine, encoding, plan, rows -> {})) {
            sums = accumulator.sums(survey.sample().iterator());
        }
        List<double[]> probes = survey.kept().stream()
                .flatMap(task -> task.points().stream())
                .limit(PROBES)
                .toList();
        try (PastPosterior past =
                SummaryPast.of(engine, hyper, points, SummaryPast.solve(engine, points.size(), sums))) {
            GaussianProcess posterior = KernelProcess.of(engine, hyper, past);
            double deviation =
                    hyper.covariance(0).varianceOf(0) - hyper.shared().variance();
            double variance = Vectors.sum(posterior.marginals(probes).variances()) / probes.size();
            return new CoarseModel(hyper, posterior.mean(), Math.max(0, variance - deviation));
        }
    }

    /**
     * Returns how far the shared function probably lies above the mean at each row of a task. A row's residual, less the
     * task's average one, counts by the share of it that is neither noise nor the task's deviation.
     */
    double[] corrections(Samples task, int number) {
        double[] residuals = Vectors.difference(hyper.targets(task), mean.scores(task.points()));
        double offset = Vectors.sum(residuals) / residuals.length;
        double[] noises = hyper.noises(task);
        double deviation = hyper.taskVariance(number);
        Arrays.setAll(residuals, i -> (residuals[i] - offset) * doubt / (doubt + deviation + noises[i]));
        return residuals;
    }
}
