package dev.preheat.internal.surrogate.blend;

import dev.preheat.ModelOptions;
import dev.preheat.Recommendation;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.planner.Batches;
import dev.preheat.internal.planner.Strategy;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.surrogate.base.BaseMeans;
import dev.preheat.internal.surrogate.base.Plateau;
import dev.preheat.internal.surrogate.base.ScoreScale;
import dev.preheat.internal.surrogate.base.Steps;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Expected improvement under a {@link Mixture}, with a guard against a {@link Plateau}. */
public final class BlendStrategy implements Strategy {
    private static final Logger LOG = System.getLogger(BlendStrategy.class.getName());

    /** From here on the results can fit a kernel of their own. It is fitted again each time they grow by half. */
    private static final int RESULTS_TO_FIT = 12;

    private final Setup setup;
    private final Steps steps;
    private @Nullable HistoryPrior prior;
    private Samples fittedTo;
    private List<Hypothesis> fitted = List.of();

    /** Creates the strategy for a setup with at least one past task. */
    public BlendStrategy(Setup setup) {
        this.setup = setup;
        steps = new Steps(setup);
        fittedTo = Samples.empty(setup.domain().dimension());
        ModelOptions options = setup.options();
        if (Stream.of(options.mean(), options.variance(), options.taskVariance())
                        .anyMatch(OptionalDouble::isPresent)
                || !options.taskLengthscales().isEmpty()) {
            LOG.log(
                    Level.WARNING,
                    "blend rescales every task, so it uses only the model's kernel, lengthscales and noise");
        }
    }

    @Override
    public List<double[]> suggest(Evidence evidence, int count) {
        return Batches.greedy(evidence, count, this::next);
    }

    @Override
    public Recommendation best(Evidence evidence) {
        try (Mixture mixture = givenResults(evidence)) {
            double[] point = steps.best(evidence, mixture::means);
            return Batches.recommend(setup, point, mixture.predict(List.of(point)));
        }
    }

    @Override
    public Marginals predict(Evidence evidence, List<double[]> points) {
        try (Mixture mixture = givenResults(evidence)) {
            return mixture.predict(points);
        }
    }

    @Override
    public Marginals leaveOneOut(Evidence evidence) {
        try (Mixture mixture = givenResults(evidence)) {
            return mixture.leaveOneOut();
        }
    }

    @Override
    public double[] trust(Evidence evidence) {
        try (Mixture mixture = givenResults(evidence)) {
            return mixture.trust();
        }
    }

    @Override
    public double[] knowledgeGradient(Evidence evidence, List<double[]> points) {
        try (Mixture mixture = givenResults(evidence);
                Matrix covariance = mixture.covariance(points)) {
            double[] means = mixture.means(points);
            // Gains happen at the best mean, so the scale's slope there converts them.
            return Vectors.times(
                    mixture.scale().unitAt(means[Ranks.argmax(means)]),
                    steps.knowledgeGradient(means, covariance, mixture.nextNoise()));
        }
    }

    @Override
    public void close() {
        if (prior != null) {
            prior.close();
            prior = null;
        }
    }

    private Optional<double[]> next(Evidence evidence) {
        Trials trials = Trials.of(evidence, prior().levels(), setup.options().noise());
        if (trials.hopeful() == 0) {
            return steps.next(evidence, prior()::means, prior()::means);
        }
        Optional<double[]> check = Plateau.check(setup, evidence, prior()::means, 0);
        if (check.isPresent()) {
            return check;
        }
        if (trials.size() >= Plateau.TIES && !trials.vary()) {
            return Search.forTrial(setup, evidence).spread();
        }
        try (Mixture mixture = mixture(evidence.results(), trials)) {
            return steps.next(evidence, mixture::means, mixture.improvement());
        }
    }

    private Mixture givenResults(Evidence evidence) {
        Evidence results = new Evidence(evidence.results(), List.of(), List.of());
        return mixture(
                evidence.results(),
                Trials.of(results, prior().levels(), setup.options().noise()));
    }

    private Mixture mixture(Samples results, Trials trials) {
        List<Hypothesis> hypotheses = new ArrayList<>(Hypothesis.standard(
                prior().hyper(), !setup.options().lengthscales().isEmpty()));
        hypotheses.addAll(fitted(results));
        return new Mixture(prior(), hypotheses, trials);
    }

    private List<Hypothesis> fitted(Samples results) {
        int count = 0;
        for (int next = RESULTS_TO_FIT; next <= results.size(); next += next / 2) {
            count = next;
        }
        if (count != fittedTo.size() || !results.startsWith(fittedTo)) {
            Samples head = results.head(count);
            fitted = ScoreScale.isFlat(head.values()) ? List.of() : Hypothesis.fitted(fit(head));
            fittedTo = head;
        }
        return fitted;
    }

    /** Fits a kernel to the results' scores, over the features as the history warps them. */
    private Hyperparameters fit(Samples results) {
        Samples scores = Trials.of(
                        new Evidence(results, List.of(), List.of()),
                        prior().levels(),
                        setup.options().noise())
                .scores();
        double[] warped =
                prior().hyper().inputWarp().apply(scores.coordinates()).coordinates();
        return new Fitter(setup.withPast(List.of()).withOptions(BaseMeans.forScores(setup.options())), false)
                .fit(new Samples(scores.dimension(), warped, scores.values(), scores.variances()));
    }

    private HistoryPrior prior() {
        if (prior == null) {
            prior = new HistoryPrior(setup);
        }
        return prior;
    }
}
