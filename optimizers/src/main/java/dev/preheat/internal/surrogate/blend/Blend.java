package dev.preheat.internal.surrogate.blend;

import dev.preheat.ModelOptions;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.FeatureProcess;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.Warp;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.base.BaseMeans;
import dev.preheat.internal.surrogate.base.ScoreScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A mixture of guesses at how the current task departs from a {@link HistoryPrior}, each weighted by its probability. */
public final class Blend implements Surrogate {
    private static final System.Logger LOG = System.getLogger(Blend.class.getName());

    /** From here on the results can fit a kernel of their own. It is fitted again each time they grow by half. */
    private static final int RESULTS_TO_FIT = 12;

    /** Guesses less probable than this are left out, which saves most of the work once the results have spoken. */
    private static final double NEGLIGIBLE = 1e-3;

    /** The least noise of a pending point. It is small, so that a batch does not return to the same place. */
    private static final double LEAST_NOISE = 1e-6;

    private record Guess(Alignment alignment, Posterior posterior, double weight) {}

    private final Setup setup;
    private final Scope posteriors = new Scope();
    private @Nullable HistoryPrior prior;
    private @Nullable Belief belief;
    private Samples seen;
    private Samples fittedTo;
    private List<Hypothesis> fitted = List.of();

    /** Creates the model for a setup with at least one past task. */
    public Blend(Setup setup) {
        this.setup = setup;
        seen = Samples.empty(setup.domain().dimension());
        fittedTo = seen;
        ModelOptions options = setup.options();
        if (Stream.of(options.mean(), options.variance(), options.taskVariance())
                        .anyMatch(OptionalDouble::isPresent)
                || !options.taskLengthscales().isEmpty()) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "blend rescales every task, so it uses only the model's kernel, lengthscales and noise");
        }
    }

    /** Returns the score that the past tasks alone expect. */
    public MeanFunction expectation() {
        return new FeatureProcess(setup.engine(), prior()).mean();
    }

    @Override
    public Belief given(Samples results) {
        if (belief == null || !results.sameAs(seen)) {
            posteriors.close();
            belief = weigh(results);
            seen = results;
        }
        return belief;
    }

    @Override
    public void close() {
        posteriors.close();
        if (prior != null) {
            prior.close();
        }
    }

    private Belief weigh(Samples results) {
        Trials trials = Trials.of(setup, results, prior().levels());
        GaussianProcess expected = new FeatureProcess(setup.engine(), prior());
        List<Alignment> all = Stream.concat(
                        Hypothesis.standard(
                                prior().hyper(), !setup.options().lengthscales().isEmpty())
                                .stream(),
                        fitted(results).stream())
                .flatMap(hypothesis -> Alignment.of(hypothesis, prior(), expected, trials).stream())
                .toList();
        double least = logTotal(all) + StrictMath.log(NEGLIGIBLE);
        List<Alignment> likely =
                all.stream().filter(each -> each.logWeight() >= least).toList();
        List<Guess> guesses = new ArrayList<>();
        List<Component> components = new ArrayList<>();
        for (Alignment each : likely) {
            Posterior posterior = posteriors.own(each.condition(trials));
            double weight = StrictMath.exp(each.logWeight() - logTotal(likely));
            guesses.add(new Guess(each, posterior, weight));
            components.add(new Component(
                    weight,
                    posterior,
                    new Warp.Scaled(trials.scale(), each.stretch(), each.offset()),
                    LEAST_NOISE + each.stretch() * each.stretch() * trials.nextNoise(),
                    each.hypothesis().roughness(),
                    posterior::leaveOneOut));
        }
        return Belief.of(components, results, () -> trust(guesses, results));
    }

    private static double logTotal(List<Alignment> alignments) {
        return Vectors.logSum(
                alignments.stream().mapToDouble(Alignment::logWeight).toArray());
    }

    /**
     * Returns each past task's share. The history's part of the mean is a weighted sum of the tasks' means, and a task
     * counts by its weight, if positive, times its amplitude. Their sum is set against the residual's amplitude.
     */
    private double[] trust(List<Guess> guesses, Samples results) {
        double agreement = 0;
        double residual = 0;
        double[] beta = new double[results.size()];
        for (Guess guess : guesses) {
            residual += guess.weight * guess.alignment.hypothesis().residual().variance();
            agreement += guess.weight * guess.alignment.sign();
            Vectors.addTo(beta, guess.weight * Math.abs(guess.alignment.sign()), guess.posterior.weights());
        }
        double[] shares = prior().coefficients(agreement, results.points(), beta);
        double[] amplitudes = prior().amplitudes();
        Arrays.setAll(shares, task -> Math.max(0, shares[task]) * amplitudes[task]);
        double sum = Vectors.sum(shares);
        return Vectors.times(sum / (sum * sum + residual), shares);
    }

    private List<Hypothesis> fitted(Samples results) {
        int count = 0;
        for (int next = RESULTS_TO_FIT; next <= results.size(); next += next / 2) {
            count = next;
        }
        if (count != fittedTo.size() || !results.startsWith(fittedTo)) {
            Samples head = results.head(count);
            Setup alone = setup.withPast(List.of()).withOptions(BaseMeans.forScores(setup.options()));
            fitted = ScoreScale.isFlat(head.values())
                    ? List.of()
                    : Hypothesis.fitted(new Fitter(alone, false)
                            .fit(Trials.of(setup, head, prior().levels()).scores()));
            fittedTo = head;
        }
        return fitted;
    }

    private HistoryPrior prior() {
        if (prior == null) {
            prior = new HistoryPrior(setup);
        }
        return prior;
    }
}
