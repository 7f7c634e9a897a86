package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts the tasks of a joint model in time order. From each task to the next the shared function takes a random step, with
 * the lengthscales of a deviation. Seen from the latest task, two that are a and b tasks old have min(a, b) steps in
 * common, so old tasks count for less, and most so where they err together.
 *
 * @param step the variance of a step
 * @param scatter the share of each task's fitted deviation that stays its own
 */
public record Walk(double step, double scatter) {
    /** Tasks whose order means nothing. It has half of the prior weight. */
    private static final Walk NONE = new Walk(0, 1);

    private static final double[] SCATTERS = {0.3, 0.05};

    /** Steps are tried at these multiples of the size that would make up for the scatter taken away. */
    private static final double[] STEPS = {0.3, 1.5};

    /** Returns the average of a few walks by their likelihoods. The tasks are oldest first. */
    public static Walk fit(Engine engine, Hyperparameters hyper, List<Samples> tasks) {
        if (tasks.size() < 3) {
            return NONE; // Two tasks differ alike in either order.
        }
        List<Walk> walks = new ArrayList<>(List.of(NONE));
        for (double scatter : SCATTERS) {
            for (double multiple : STEPS) {
                // A walk of T steps scatters about its own mean with T / 6 times the variance of one.
                walks.add(new Walk(multiple * (1 - scatter) * hyper.commonTaskVariance() * 6 / tasks.size(), scatter));
            }
        }
        double[] logs = walks.stream()
                .mapToDouble(walk -> walk.logEvidence(engine, hyper, tasks))
                .toArray();
        logs[0] += StrictMath.log(walks.size() - 1);
        double total = Vectors.logSum(logs);
        double step = 0;
        double scatter = 0;
        for (int i = 0; i < logs.length; i++) {
            step += StrictMath.exp(logs[i] - total) * walks.get(i).step;
            scatter += StrictMath.exp(logs[i] - total) * walks.get(i).scatter;
        }
        return new Walk(step, scatter);
    }

    /** Returns the fit in which the current task is one step, and its own scatter, from the latest past one. */
    public Hyperparameters next(Hyperparameters hyper) {
        double[] theta = hyper.theta().clone();
        theta[HyperLayout.COMMON_TASK_VARIANCE] = StrictMath.log(step + scatter * hyper.commonTaskVariance());
        theta[hyper.slots().taskVariance(0)] = theta[HyperLayout.COMMON_TASK_VARIANCE];
        return hyper.with(theta);
    }

    /** Returns the belief about the shared function as it was at the latest task. The caller closes it. */
    public PastPosterior condition(Engine engine, Hyperparameters hyper, List<Samples> tasks) {
        TrainingSet all = new TrainingSet(IntStream.rangeClosed(1, tasks.size()).toArray(), tasks);
        Inputs support = hyper.inputWarp().apply(all.coordinates());
        double[] targets = Vectors.flatten(tasks.stream().map(hyper::targets).toList());
        Arrays.setAll(targets, i -> targets[i] - hyper.mean());
        try (Scope scope = new Scope();
                Matrix covariance = covariance(engine, hyper, all, support)) {
            covariance.addToDiagonal(
                    Vectors.flatten(tasks.stream().map(hyper::noises).toList()));
            Factor factor = engine.factor(covariance);
            scope.<Resource>own(factor::close);
            Matrix whitened = scope.own(engine.upload(targets.length, 1, targets));
            factor.solve(whitened);
            scope.releaseAll();
            return new PastPosterior(engine, hyper, support, factor, null, whitened);
        }
    }

    /** Returns the variance of a task about the latest one's shared function. Past tasks count from 1. */
    public double distance(Hyperparameters hyper, int task, int count) {
        return scatter * hyper.taskVariance(task) + step * (count - task);
    }

    private Matrix covariance(Engine engine, Hyperparameters hyper, TrainingSet all, Inputs support) {
        Covariance k = hyper.covariance(all.tasks());
        int[] blocks = all.blockOfRow();
        int n = blocks.length;
        int latest = all.tasks().length - 1;
        double[] entries;
        try (Matrix correlations =
                engine.assemble(Covariance.of(k.kernel(), 1, k.taskLengthscales()), support, support)) {
            entries = correlations.download();
        }
        for (int j = 0; j < n; j++) {
            int b = blocks[j];
            for (int i = 0; i < n; i++) {
                double shared = step * (latest - Math.max(blocks[i], b));
                entries[j * n + i] = blocks[i] == b
                        ? entries[j * n + i] * (shared + scatter * k.taskVariances()[b]) + k.taskOffsets()[b]
                        : entries[j * n + i] * shared;
            }
        }
        try (Scope scope = new Scope();
                Matrix deviations = engine.upload(n, n, entries)) {
            Matrix sum = scope.own(engine.assemble(hyper.shared(), support, support));
            sum.add(1, deviations);
            return scope.release(sum);
        }
    }

    private double logEvidence(Engine engine, Hyperparameters hyper, List<Samples> tasks) {
        Interrupts.check("fitting");
        try (PastPosterior past = condition(engine, hyper, tasks)) {
            Matrix z = past.layer().whitened();
            return -(z.columnDots(z)[0] + past.layer().factor().logDeterminant()) / 2;
        }
    }
}
