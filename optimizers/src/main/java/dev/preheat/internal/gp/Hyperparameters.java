package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.space.Encoding;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A fitted prior over all tasks, in model units: features through {@link #inputWarp} and values through {@link
 * #output}. Task 0 is the current one, and task l is past task l − 1.
 *
 * @param tasks the tasks that have a variance of their own, ascending from 0
 * @param theta laid out by {@link HyperLayout}
 */
public record Hyperparameters(Encoding encoding, Kernel kernel, OutputWarp output, int[] tasks, double[] theta) {
    /** Keeps repeated exact results factorable, and is far below any noise that could matter. */
    public static final double LEAST_NOISE = 1e-10;

    /** The kernel, the output warp and the number of tasks. */
    private static final int HEADER = 6;

    private static final List<Kernel> KERNELS = List.of(Kernel.values());

    /** Returns the hyperparameters whose {@link #toArray} this is. */
    public static Hyperparameters fromArray(Encoding encoding, double[] array) {
        int end = HEADER + (int) array[HEADER - 1];
        return new Hyperparameters(
                encoding,
                KERNELS.get((int) array[0]),
                new OutputWarp(array[1], array[2], array[3], array[4]),
                Arrays.stream(array, HEADER, end).mapToInt(task -> (int) task).toArray(),
                Arrays.copyOfRange(array, end, array.length));
    }

    /** Returns everything but the encoding, for a cache or another machine. */
    public double[] toArray() {
        double[] header = {
            KERNELS.indexOf(kernel), output.centre(), output.scale(), output.knee(), output.width(), tasks.length
        };
        return Vectors.flatten(
                List.of(header, Arrays.stream(tasks).asDoubleStream().toArray(), theta));
    }

    /** Returns the same prior with each past task under another number, asked for once and distinct from the others. */
    public Hyperparameters renumbered(IntUnaryOperator number) {
        int[] numbers = Arrays.stream(tasks)
                .map(task -> task == 0 ? 0 : number.applyAsInt(task))
                .toArray();
        int[] ascending = Arrays.stream(numbers).sorted().toArray();
        double[] moved = theta.clone();
        for (int block = 0; block < tasks.length; block++) {
            moved[slots().taskVariance(Arrays.binarySearch(ascending, numbers[block]))] =
                    theta[slots().taskVariance(block)];
        }
        return new Hyperparameters(encoding, kernel, output, ascending, moved);
    }

    public double mean() {
        return theta[HyperLayout.MEAN];
    }

    /** Returns the variance of a result that brings none. */
    public double noise() {
        return Math.max(LEAST_NOISE, StrictMath.exp(theta[HyperLayout.NOISE]));
    }

    /** Returns the variance of a task's deviation. */
    public double taskVariance(int task) {
        int block = Arrays.binarySearch(tasks, task);
        return StrictMath.exp(theta[block < 0 ? HyperLayout.COMMON_TASK_VARIANCE : slots().taskVariance(block)]);
    }

    /** Returns the variance of a typical task's deviation. */
    double commonTaskVariance() {
        return StrictMath.exp(theta[HyperLayout.COMMON_TASK_VARIANCE]);
    }

    public InputWarp inputWarp() {
        return new InputWarp(perFeature(slots()::shift));
    }

    /** Returns the covariance of the shared function alone. */
    public Covariance shared() {
        return Covariance.of(kernel, StrictMath.exp(theta[HyperLayout.VARIANCE]), perFeature(slots()::lengthscale));
    }

    /** Returns the covariance of the listed tasks, renumbered from 0 in that order. */
    public Covariance covariance(int... listed) {
        double[] variances =
                Arrays.stream(listed).mapToDouble(this::taskVariance).toArray();
        double offset = StrictMath.exp(theta[HyperLayout.OFFSET]);
        return new Covariance(
                kernel,
                StrictMath.exp(theta[HyperLayout.VARIANCE]),
                perFeature(slots()::lengthscale),
                variances,
                perFeature(slots()::taskLengthscale),
                Arrays.stream(variances)
                        .map(variance -> variance > 0 ? offset : 0)
                        .toArray());
    }

    /** Returns the values in model units. */
    public double[] targets(Samples samples) {
        double[] targets = new double[samples.size()];
        Arrays.setAll(targets, i -> output.apply(samples.values()[i]));
        return targets;
    }

    /** Returns each result's noise variance in model units. */
    public double[] noises(Samples samples) {
        double unknown = noise();
        double[] variances = ExactResults.reconciled(samples).variances();
        double[] noises = new double[samples.size()];
        for (int i = 0; i < noises.length; i++) {
            double slope = output.slope(samples.values()[i]);
            noises[i] = Double.isNaN(variances[i]) ? unknown : Math.max(LEAST_NOISE, variances[i] * slope * slope);
        }
        return noises;
    }

    Hyperparameters with(double[] other) {
        return new Hyperparameters(encoding, kernel, output, tasks, other);
    }

    HyperLayout slots() {
        return new HyperLayout(encoding.parameterCount());
    }

    private double[] perFeature(IntUnaryOperator slot) {
        double[] values = new double[encoding.dimension()];
        Arrays.setAll(values, f -> StrictMath.exp(theta[slot.applyAsInt(encoding.owner(f))]));
        return values;
    }
}
