package dev.preheat.internal.gp;

import dev.preheat.ModelOptions;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.space.Encoding;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Turns the user's options into the fixed entries of θ and a {@link Hyperprior} on the rest. The beliefs are in model units,
 * where features span 1 and values have variance 1, and are wide enough that a few dozen results outweigh them.
 */
final class Assumptions {
    private static final double ABSENT = Double.NEGATIVE_INFINITY;

    /** A deviation is expected to have a tenth of the shared function's amplitude. */
    private static final double TASK_SHARE = StrictMath.log(0.01);

    private static final double LEAST_VARIANCE = StrictMath.log(Hyperparameters.LEAST_NOISE);

    /** Nearly polynomial objectives want a huge variance; beyond e¹² its rounding would swamp small noise. */
    private static final double MOST_VARIANCE = 12;

    private static final double SHORTEST = StrictMath.log(0.005);
    private static final double LONGEST = StrictMath.log(200);

    private final Setup setup;
    private final ModelOptions options;
    private final Encoding encoding;
    private final HyperLayout slots;
    private final boolean warpsInputs;

    Assumptions(Setup setup, boolean warps) {
        this.setup = setup;
        options = setup.options();
        encoding = setup.domain().encoding();
        slots = new HyperLayout(encoding.parameterCount());
        warpsInputs = warps
                && options.lengthscales().isEmpty()
                && options.taskLengthscales().isEmpty();
    }

    /** Returns whether no fixed number is in the objective's units. */
    boolean allowsOutputWarp() {
        return List.of(options.mean(), options.variance(), options.taskVariance(), options.noise()).stream()
                .allMatch(OptionalDouble::isEmpty);
    }

    /** Returns θ with the fixed entries set and the others NaN. */
    double[] fixed(OutputWarp output, int blocks) {
        double[] theta = new double[slots.taskVariance(blocks)];
        Arrays.fill(theta, Double.NaN);
        double logUnit = 2 * StrictMath.log(output.scale());
        options.mean()
                .ifPresent(mean ->
                        theta[HyperLayout.MEAN] = output.apply(setup.goal().sign() * mean));
        options.variance().ifPresent(variance -> theta[HyperLayout.VARIANCE] = StrictMath.log(variance) - logUnit);
        options.noise().ifPresent(noise -> theta[HyperLayout.NOISE] = StrictMath.log(noise) - logUnit);
        if (options.taskVariance().isPresent() || setup.past().isEmpty()) {
            double logVariance = StrictMath.log(options.taskVariance().orElse(0)) - logUnit;
            theta[HyperLayout.COMMON_TASK_VARIANCE] = logVariance;
            Arrays.fill(theta, slots.taskVariance(0), theta.length, logVariance);
            theta[HyperLayout.OFFSET] = ABSENT;
        }
        if (options.structure() == ModelOptions.Structure.DIRECT) {
            theta[slots.taskVariance(0)] = ABSENT;
        }
        for (int p = 0; p < slots.parameters(); p++) {
            if (!options.lengthscales().isEmpty()) {
                theta[slots.lengthscale(p)] =
                        StrictMath.log(options.lengthscales().get(p) / encoding.span(p));
            }
            if (!options.taskLengthscales().isEmpty()) {
                theta[slots.taskLengthscale(p)] =
                        StrictMath.log(options.taskLengthscales().get(p) / encoding.span(p));
            } else if (theta[HyperLayout.COMMON_TASK_VARIANCE] == ABSENT) {
                theta[slots.taskLengthscale(p)] = 0;
            }
            if (!warpsInputs || encoding.isChoice(p)) {
                theta[slots.shift(p)] = 0;
            }
        }
        return theta;
    }

    /** Returns beliefs about the entries that are NaN in {@code fixed}. */
    Hyperprior prior(double[] fixed) {
        Beliefs beliefs = new Beliefs(fixed);
        beliefs.add(HyperLayout.MEAN, Hyperprior.NO_PARENT, 0, 1, -1e3, 1e3);
        beliefs.add(HyperLayout.VARIANCE, Hyperprior.NO_PARENT, 0, 1.5, -8, MOST_VARIANCE);
        beliefs.variance(HyperLayout.NOISE, Hyperprior.NO_PARENT, StrictMath.log(0.003), 2);
        beliefs.variance(HyperLayout.COMMON_TASK_VARIANCE, HyperLayout.VARIANCE, TASK_SHARE, 2.5);
        beliefs.variance(HyperLayout.OFFSET, Hyperprior.NO_PARENT, TASK_SHARE, 2.5);
        for (int p = 0; p < slots.parameters(); p++) {
            beliefs.add(slots.lengthscale(p), Hyperprior.NO_PARENT, logTypical(encoding, p), 0.8, SHORTEST, LONGEST);
            beliefs.add(slots.taskLengthscale(p), slots.lengthscale(p), 0, 0.6, SHORTEST, LONGEST);
            beliefs.add(slots.shift(p), Hyperprior.NO_PARENT, 0, 0.5, -4, 4);
        }
        for (int slot = slots.taskVariance(0); slot < fixed.length; slot++) {
            beliefs.variance(slot, HyperLayout.COMMON_TASK_VARIANCE, 0, 0.8);
        }
        return beliefs.prior;
    }

    /** Distances grow as the root of the dimension, and so must lengthscales if anything is to be correlated. */
    static double logTypical(Encoding encoding, int p) {
        return encoding.isChoice(p) ? 0 : StrictMath.log(0.3 * Math.sqrt(encoding.parameterCount()));
    }

    /** Returns beliefs about what belongs to the current task alone, centred on an earlier fit to the past. */
    Hyperprior priorAround(Hyperparameters earlier) {
        double[] theta = earlier.theta();
        Beliefs beliefs = new Beliefs(fixed(earlier.output(), earlier.tasks().length));
        // The fewer the past tasks, the less they say about how far tasks differ.
        double doubt = 1 + 2.0 / (earlier.tasks().length - 1);
        beliefs.variance(HyperLayout.NOISE, Hyperprior.NO_PARENT, theta[HyperLayout.NOISE], 1);
        if (options.structure() == ModelOptions.Structure.LATENT) {
            beliefs.variance(slots.taskVariance(0), HyperLayout.COMMON_TASK_VARIANCE, 0, doubt);
            beliefs.variance(HyperLayout.OFFSET, Hyperprior.NO_PARENT, theta[HyperLayout.OFFSET], doubt);
            for (int p = 0; p < slots.parameters(); p++) {
                int slot = slots.taskLengthscale(p);
                beliefs.add(slot, Hyperprior.NO_PARENT, theta[slot], 0.5, SHORTEST, LONGEST);
            }
        }
        return beliefs.prior;
    }

    /**
     * Takes the deviations out of a fit. Results of a single task cannot tell them from the shared function, and a fit
     * left to try would hand them some of the detail that ought to carry over.
     */
    double[] withoutDeviations(double[] fixed) {
        double[] theta = fixed.clone();
        if (Double.isNaN(theta[HyperLayout.COMMON_TASK_VARIANCE])) {
            theta[HyperLayout.COMMON_TASK_VARIANCE] = ABSENT;
            theta[HyperLayout.OFFSET] = ABSENT;
            Arrays.fill(theta, slots.taskVariance(0), theta.length, ABSENT);
            Arrays.fill(theta, slots.taskLengthscale(0), slots.shift(0), 0);
        }
        return theta;
    }

    /** Adds beliefs to a prior, passing over the entries that are fixed. */
    private static final class Beliefs {
        final Hyperprior prior = new Hyperprior();
        private final double[] fixed;

        Beliefs(double[] fixed) {
            this.fixed = fixed;
        }

        void add(int slot, int parent, double centre, double sd, double min, double max) {
            if (Double.isNaN(fixed[slot])) {
                prior.free(slot, parent, centre, sd, min, max);
            }
        }

        void variance(int slot, int parent, double centre, double sd) {
            add(slot, parent, centre, sd, LEAST_VARIANCE, 2 * MOST_VARIANCE);
        }
    }
}
