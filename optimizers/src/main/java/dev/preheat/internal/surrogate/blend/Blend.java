package dev.preheat.internal.surrogate.blend;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Covariance;
import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Doubt;
import dev.preheat.internal.gp.FeatureProcess;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.Warp;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Recomputing;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.model.Transfer;
import dev.preheat.internal.surrogate.base.BaseMeans;
import dev.preheat.internal.surrogate.base.RecentTasks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A mixture of guesses at how the current task departs from a {@link HistoryPrior}, each weighted by its probability. */
public final class Blend extends Recomputing implements Transfer {
    private static final System.Logger LOG = System.getLogger(Blend.class.getName());

    /** From here on the results can fit a kernel of their own. It is fitted again each time they grow by half. */
    private static final int RESULTS_TO_FIT = 12;

    /**
     * Guesses below this share of the likeliest one's weight are left out. That saves work, and no trial goes to a far-fetched
     * guess for the great improvement that it promises.
     */
    private static final double NEGLIGIBLE = 0.05;

    /** A point of which nothing is known must promise this many scores more than one that is known. */
    private static final double CAUTION = 2;

    /** The least noise of a pending point. It is small, so that a batch does not return to the same place. */
    private static final double LEAST_NOISE = 1e-6;

    private record Guess(Alignment alignment, Posterior posterior, double weight) {}

    private final Setup setup;
    private final Supplier<RecentTasks> recent;
    private final Supplier<BaseMeans> means;
    private @Nullable HistoryPrior prior;
    private Samples fittedTo;
    private List<Hypothesis> fitted = List.of();

    /** Creates the model for a setup with at least one past task. */
    public Blend(Setup setup) {
        this(setup, new Lazy<>(() -> RecentTasks.of(setup)));
        ModelOptions options = setup.options();
        if (Stream.of(options.mean(), options.variance(), options.taskVariance())
                        .anyMatch(OptionalDouble::isPresent)
                || !options.taskLengthscales().isEmpty()) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "blend rescales every task, so it uses only the model's kernel, lengthscales and noise");
        }
    }

    /** As {@link #Blend(Setup)}, with the tasks on which it is to be tested. */
    public Blend(Setup setup, Supplier<RecentTasks> recent) {
        this(setup, recent, () -> BaseMeans.of(setup));
    }

    private Blend(Setup setup, Supplier<RecentTasks> recent, Supplier<BaseMeans> means) {
        this.setup = setup;
        this.recent = recent;
        this.means = means;
        fittedTo = Samples.empty(setup.domain().dimension());
    }

    @Override
    public Surrogate hiding(int task, int[] kept) {
        return new Blend(
                setup, recent, () -> prior().base().of(setup, recent.get().keeping(task, kept)));
    }

    @Override
    public void close() {
        super.close();
        if (prior != null) {
            prior.close();
        }
    }

    @Override
    protected Belief infer(Samples results) {
        Trials trials = Trials.of(setup, results, prior().levels());
        GaussianProcess expected = new FeatureProcess(setup.engine(), prior());
        List<Alignment> all = likelierSign(Stream.concat(
                        Hypothesis.standard(
                                prior().hyper(), !setup.options().lengthscales().isEmpty())
                                .stream(),
                        fitted(results).stream())
                .flatMap(hypothesis -> Alignment.of(hypothesis, prior(), expected, trials).stream())
                .toList());
        double least = all.stream().mapToDouble(Alignment::logWeight).max().orElseThrow() + StrictMath.log(NEGLIGIBLE);
        List<Alignment> likely =
                all.stream().filter(each -> each.logWeight() >= least).toList();
        double tilt = Component.tiltFromFaces(
                results.size(), setup.domain().encoding().parameterCount());
        List<Guess> guesses = new ArrayList<>();
        List<Component> components = new ArrayList<>();
        for (Alignment each : likely) {
            Posterior posterior = own(each.condition(trials));
            double weight = StrictMath.exp(each.logWeight() - logTotal(likely));
            guesses.add(new Guess(each, posterior, weight));
            components.add(new Component(
                    weight,
                    posterior,
                    new Warp.Scaled(trials.scale(), each.stretch(), each.offset()),
                    LEAST_NOISE + each.stretch() * each.stretch() * trials.nextNoise(),
                    each.hypothesis().roughness(),
                    each.sign() == 0 ? tilt : 0,
                    posterior::leaveOneOut));
        }
        Belief plain = Belief.of(components, results, () -> trust(guesses, results));
        return plain.guided(List.of(), Lazy.smooth(() -> caution(plain, results)));
    }

    /** Returns the penalty on a recommendation, which grows with its distance from all points that have been seen. */
    private ScoreFunction.Smooth caution(Belief plain, Samples results) {
        Hyperparameters hyper = prior().hyper();
        List<double[]> known = new ArrayList<>(results.points());
        known.addAll(prior().base().anchors().listed());
        Covariance k = Covariance.of(hyper.kernel(), 1, hyper.shared().lengthscales());
        Posterior left =
                own(Posterior.assuming(new KernelProcess(setup.engine(), hyper.inputWarp(), 0, k, null), known, 0.01));
        return new Doubt(left, CAUTION / plain.components().get(0).warp().slope(plain.reference()), 0);
    }

    /**
     * Returns the alignments without the less likely reading of the history. Reversed, it promises most at the point that
     * is expected to be worst, and so even a slight chance of that would claim a trial.
     */
    private static List<Alignment> likelierSign(List<Alignment> all) {
        IntToDoubleFunction total = sign ->
                logTotal(all.stream().filter(each -> each.sign() == sign).toList());
        int refuted = total.applyAsDouble(1) >= total.applyAsDouble(-1) ? -1 : 1;
        return all.stream().filter(each -> each.sign() != refuted).toList();
    }

    private static double logTotal(List<Alignment> alignments) {
        return Vectors.logSum(
                alignments.stream().mapToDouble(Alignment::logWeight).toArray());
    }

    /**
     * Returns each past task's share. The history's part of the mean is a weighted sum of the tasks' means, and a task
     * counts by its weight, if positive, times its amplitude. Their sum is set against the residual's amplitude. A
     * history that is read the other way round earns none.
     */
    private double[] trust(List<Guess> guesses, Samples results) {
        double agreement = 0;
        double residual = 0;
        double[] beta = new double[results.size()];
        for (Guess guess : guesses) {
            residual += guess.weight * guess.alignment.hypothesis().residual().variance();
            double weight = guess.alignment.sign() > 0 ? guess.weight : 0;
            agreement += weight;
            Vectors.addTo(beta, weight, guess.posterior.weights());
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
            fitted = Ranks.allTie(head.values())
                    ? List.of()
                    : Hypothesis.fitted(new Fitter(alone, false)
                            .fit(Trials.of(setup, head, prior().levels()).scores()));
            fittedTo = head;
        }
        return fitted;
    }

    private HistoryPrior prior() {
        if (prior == null) {
            prior = new HistoryPrior(means.get());
        }
        return prior;
    }
}
