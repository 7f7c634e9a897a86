package dev.preheat.internal.gp;

import dev.preheat.engine.Kernel;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.space.Encoding;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits a shared function and deviations that all have one variance and the same lengthscales, to values that are in model
 * units already. So few numbers are well determined even where the tasks have little in common.
 */
public final class PooledFit {
    private static final int STEPS = 20;

    /** The priors' centres for the variance of the shared function, of a deviation, and of noise. */
    private static final double[] VARIANCES = {1, 0.37, 0.08};

    /** Scores are centred, so little is left for a task's own offset. */
    private static final double OFFSET = 0.3;

    private PooledFit() {}

    /** Fits to groups of tasks that are taken to be independent of each other, so the cost is linear in their number. */
    public static Hyperparameters of(Setup setup, List<List<Samples>> groups) {
        Encoding encoding = setup.domain().encoding();
        HyperLayout slots = new HyperLayout(encoding.parameterCount());
        double[] start = new Assumptions(setup.withPast(List.of()), false).fixed(OutputWarp.linear(0, 1), 1);
        Hyperprior prior = new Hyperprior();
        int[] free = {HyperLayout.VARIANCE, HyperLayout.COMMON_TASK_VARIANCE, HyperLayout.NOISE};
        for (int i = 0; i < free.length; i++) {
            start[free[i]] = Double.NaN;
            prior.free(free[i], Hyperprior.NO_PARENT, StrictMath.log(VARIANCES[i]), 1.5, -7, 4);
        }
        for (int p = 0; p < slots.parameters(); p++) {
            if (Double.isNaN(start[slots.lengthscale(p)])) {
                prior.free(slots.lengthscale(p), Hyperprior.NO_PARENT, Assumptions.logTypical(encoding, p), 0.8, -5, 4);
            }
        }
        start[HyperLayout.MEAN] = 0;
        start[HyperLayout.OFFSET] = StrictMath.log(OFFSET);
        prior.fill(start);
        List<Likelihood> likelihoods = groups.stream()
                .map(group -> new Likelihood(setup.engine(), new TrainingSet(numbers(group.size()), group), null))
                .toList();
        Hyperprior.LogLikelihood sum = (theta, gradient) -> IntStream.range(0, groups.size())
                .mapToDouble(g -> evaluate(
                        likelihoods.get(g), tied(setup, theta, groups.get(g).size()), gradient))
                .sum();
        return tied(setup, prior.maximize(start, sum, 0.5, 0.03, STEPS), 1);
    }

    /** Returns a log likelihood, and adds its gradient to the entries that the tied ones are copies of. */
    private static double evaluate(Likelihood likelihood, Hyperparameters hyper, double[] gradient) {
        HyperLayout slots = hyper.slots();
        double[] all = new double[hyper.theta().length];
        double value = likelihood.evaluate(hyper, all);
        Vectors.addTo(gradient, 1, Arrays.copyOf(all, gradient.length));
        gradient[HyperLayout.COMMON_TASK_VARIANCE] +=
                Vectors.sum(Arrays.copyOfRange(all, slots.taskVariance(0), all.length));
        for (int p = 0; p < slots.parameters(); p++) {
            gradient[slots.lengthscale(p)] += all[slots.taskLengthscale(p)];
        }
        return value;
    }

    private static Hyperparameters tied(Setup setup, double[] theta, int tasks) {
        Encoding encoding = setup.domain().encoding();
        HyperLayout slots = new HyperLayout(encoding.parameterCount());
        double[] all = Arrays.copyOf(theta, slots.taskVariance(tasks));
        Arrays.fill(all, slots.taskVariance(0), all.length, theta[HyperLayout.COMMON_TASK_VARIANCE]);
        System.arraycopy(theta, slots.lengthscale(0), all, slots.taskLengthscale(0), slots.parameters());
        return new Hyperparameters(
                encoding,
                setup.options().kernel().orElse(Kernel.MATERN52),
                OutputWarp.linear(0, 1),
                numbers(tasks),
                all);
    }

    private static int[] numbers(int tasks) {
        return IntStream.range(0, tasks).toArray();
    }
}
