package dev.preheat.internal.surrogate;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PastPosterior;
import dev.preheat.internal.gp.Posterior;
import java.util.Arrays;
import java.util.Objects;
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
public final class JointModel implements AutoCloseable {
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
    private Samples seen;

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

    /**
     * Returns the belief given these results. The model owns it, and it is valid until the next call. The caller may
     * make further observations on it; the next call takes them back.
     */
    public Posterior posterior(Samples results) {
        int fitted = lastRefit(results.size());
        Posterior current = posterior;
        if (current != null && fitted == lastRefit(seen.size()) && results.startsWith(seen)) {
            current.truncate(seen.size());
        } else {
            closePosterior();
            seen = results.head(fitted);
            current = refit(seen);
            posterior = current;
            current.observe(seen);
        }
        Hyperparameters hyper = current.hyperparameters();
        for (int i = seen.size(); i < results.size(); i++) {
            seen = results.head(i + 1);
            current.observe(
                    results.point(i), new double[] {hyper.targets(seen)[i]}, new double[] {hyper.noises(seen)[i]});
        }
        return current;
    }

    /** Returns what the past alone expects at each result, in model units and up to a constant. There must be a past. */
    public double[] expectedByPast(Samples results) {
        Hyperparameters hyper = posterior(results).hyperparameters();
        PastPosterior known = Objects.requireNonNull(past);
        Engine engine = setup.engine();
        try (Matrix cross = engine.assemble(
                        hyper.shared(), known.support(), hyper.inputWarp().apply(results.coordinates()));
                Matrix means = engine.multiply(cross, Op.TRANSPOSED, known.weights(), Op.PLAIN)) {
            return means.download();
        }
    }

    /**
     * Returns the noise variance expected of the next result, in model units: the fixed one, or else the median that
     * came with the current or the past results, or else the learned one.
     */
    public double sampleNoise(Hyperparameters hyper, Samples results) {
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
    public double[] trust(Hyperparameters hyper) {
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

    @Override
    public void close() {
        closePosterior();
        closePast();
    }

    private Posterior refit(Samples results) {
        Hyperparameters hyper;
        if (pastRows > ROWS_TO_REFIT) {
            if (past == null) {
                past = pastModel.condition(pastFit());
            }
            hyper = results.size() == 0 ? pastFit() : fitter.adapt(pastFit(), past, results);
        } else {
            closePast();
            hyper = pastRows < ROWS_TO_BUILD_ON
                    ? fitter.fit(results)
                    : results.size() == 0 ? pastFit() : fitter.refit(pastFit(), results);
            past = pastRows == 0 ? null : pastModel.condition(hyper);
        }
        return new Posterior(setup.engine(), hyper, past);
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
