package dev.preheat.internal.surrogate;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PastPosterior;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One Gaussian process over the past tasks and the current one, kept up to date as results arrive.
 *
 * <p>Hyperparameters are fitted again each time the results have grown by a fifth, and the results in between are
 * appended one by one. A small history is refitted together with them. A large one is fitted and factored once, and
 * only the current task's deviation and noise adapt. Every refit starts from the fit to the past alone, so a model that
 * is given all results at once takes the same steps, and reaches the same bits, as one that saw them arrive.
 */
public final class JointModel implements Surrogate {
    /** Fewer past results than this settle neither the output warp nor the kernel. */
    private static final int ROWS_TO_BUILD_ON = 40;

    /** Up to here a refit of everything stays within tens of milliseconds. */
    private static final int ROWS_TO_REFIT = 250;

    /** A new model repeats the appends since the last refit one by one, so this bounds the cost of a restart. */
    private static final int MOST_APPENDS = 50;

    private final Setup setup;
    private final Fitter fitter;
    private final PastModel pastModel;
    private final long pastRows;
    private final double pastNoise;
    private @Nullable Hyperparameters pastFit;
    private @Nullable PastPosterior past;
    private @Nullable Posterior posterior;
    private @Nullable Hyperparameters fit;
    private Samples seen;

    /** Creates a model with the warps that the setup allows. */
    public JointModel(Setup setup) {
        this(setup, !setup.addsValues());
    }

    /** Creates a model. Without {@code warps}, model units are linear in both features and values. */
    public JointModel(Setup setup, boolean warps) {
        this.setup = setup;
        fitter = new Fitter(setup, warps);
        pastModel = new PastModel(setup, warps);
        pastRows = setup.pastRows();
        pastNoise = Ranks.quantile(
                setup.past().stream()
                        .mapToDouble(task -> Ranks.quantile(task.variances(), 0.5))
                        .toArray(),
                0.5);
        seen = Samples.empty(setup.domain().dimension());
    }

    @Override
    public Belief given(Samples results) {
        Hyperparameters hyper = hyperparameters(results);
        Component only = Component.of(1, posterior(results), hyper.output(), sampleNoise(hyper, results));
        return Belief.of(List.of(only), results, () -> trust(hyper));
    }

    /** Returns the fit that serves for these results. */
    public Hyperparameters hyperparameters(Samples results) {
        int fitted = lastRefit(results.size());
        if (fit == null || fitted != lastRefit(seen.size()) || !results.startsWith(seen)) {
            closePosterior();
            seen = results.head(fitted);
            fit = refit(seen);
        }
        return fit;
    }

    /** Returns the belief given these results, which is valid until a call with others. */
    public Posterior posterior(Samples results) {
        Hyperparameters hyper = hyperparameters(results);
        if (posterior == null) {
            posterior = Posterior.of(setup.engine(), hyper, past, seen);
        }
        for (int i = seen.size(); i < results.size(); i++) {
            seen = results.head(i + 1);
            posterior.observe(List.of(results.point(i)), new double[] {hyper.targets(seen)[i]}, new double[] {
                hyper.noises(seen)[i]
            });
        }
        return posterior;
    }

    @Override
    public void close() {
        closePosterior();
        closePast();
    }

    /**
     * Returns the noise variance expected of the next result, in model units: the fixed one, or else the median that
     * came with the current or the past results, or else the learned one.
     */
    private double sampleNoise(Hyperparameters hyper, Samples results) {
        double known = results.size() > 0 ? Ranks.quantile(results.variances(), 0.5) : pastNoise;
        double scale = hyper.output().scale();
        return setup.options().noise().isPresent() || Double.isNaN(known)
                ? hyper.noise()
                : Math.max(Hyperparameters.LEAST_NOISE, known / scale / scale);
    }

    /**
     * Returns each past task's share in the predictions. The past as a whole gets the shared function's part of the
     * current task's prior variance, and each task gets a part of that in proportion to its precision.
     */
    private double[] trust(Hyperparameters hyper) {
        double variance = hyper.shared().variance();
        double[] precisions = IntStream.rangeClosed(1, setup.past().size())
                .mapToDouble(task -> 1 / (hyper.taskVariance(task) + Hyperparameters.LEAST_NOISE))
                .toArray();
        return Vectors.times(
                variance
                        / (variance + hyper.taskVariance(0))
                        / Arrays.stream(precisions).sum(),
                precisions);
    }

    private Hyperparameters refit(Samples results) {
        if (pastRows > ROWS_TO_REFIT) {
            if (past == null) {
                past = pastModel.condition(pastFit());
            }
            return results.size() == 0 ? pastFit() : fitter.adapt(pastFit(), past, results);
        }
        closePast();
        Hyperparameters hyper = pastRows < ROWS_TO_BUILD_ON
                ? fitter.fit(results)
                : results.size() == 0 ? pastFit() : fitter.refit(pastFit(), results);
        past = pastRows == 0 ? null : pastModel.condition(hyper);
        return hyper;
    }

    private Hyperparameters pastFit() {
        if (pastFit == null) {
            pastFit = pastModel.fit();
        }
        return pastFit;
    }

    /** Returns the largest of 0, 1, 2, …, 10, 12, 14, 16, 19, 22, … that is at most {@code count}. */
    private static int lastRefit(int count) {
        int last = 0;
        for (int next = 1; next <= count; next += Math.max(1, Math.min(MOST_APPENDS, next / 5))) {
            last = next;
        }
        return last;
    }

    private void closePosterior() {
        fit = null;
        if (posterior != null) {
            posterior.close();
            posterior = null;
        }
    }

    private void closePast() {
        if (past != null) {
            past.close();
            past = null;
        }
    }
}
