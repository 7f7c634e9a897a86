package dev.preheat.internal.surrogate;

import dev.preheat.ModelOptions;
import dev.preheat.Recommendation;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.planner.Batches;
import dev.preheat.internal.planner.JointStrategy;
import dev.preheat.internal.planner.JointStrategy.Rule;
import dev.preheat.internal.planner.Strategy;
import dev.preheat.internal.surrogate.base.Plateau;
import dev.preheat.internal.surrogate.blend.BlendStrategy;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Hands each call to the strategy that suits the evidence: Blend, unless there is no past or the tasks are near copies.
 * Then it is the joint model. That follows the knowledge gradient among noisy near copies, and otherwise expected
 * improvement while that is informative. Nothing is computed for a strategy that is never chosen.
 */
public final class AutoStrategy implements Strategy {
    /** Noise that has to be learned counts from this share of the values' variance. Less is often mere roughness. */
    private static final double NOISY = 0.03;

    /** The joint model cannot read a history the other way round, so results this close already make it check. */
    private static final double PLATEAU = 0.1;

    private final Setup setup;
    private final JointModel model;
    private final Strategy learning;
    private final Strategy improving;
    private final Strategy blend;
    private final Likeness likeness;
    private final boolean pastIsNoisy;

    private AutoStrategy(Setup setup) {
        this.setup = setup;
        model = new JointModel(setup, true);
        learning = new JointStrategy(setup, Rule.KNOWLEDGE_GRADIENT, model);
        improving = new JointStrategy(setup, Rule.IMPROVEMENT_WHILE_INFORMATIVE, model);
        blend = new BlendStrategy(setup);
        likeness = new Likeness(setup);
        pastIsNoisy = setup.past().stream().anyMatch(AutoStrategy::statesNoise);
    }

    /** Returns the default strategy for a setup. */
    public static Strategy of(Setup setup) {
        return describesJointModel(setup.options())
                ? new JointStrategy(setup, Rule.KNOWLEDGE_GRADIENT)
                : new AutoStrategy(setup);
    }

    @Override
    public List<double[]> suggest(Evidence evidence, int count) {
        Strategy chosen = choose(evidence);
        if (setup.past().isEmpty() || chosen instanceof BlendStrategy) {
            return chosen.suggest(evidence, count);
        }
        return Batches.greedy(evidence, count, sofar -> {
            Posterior posterior = model.posterior(sofar.results());
            return Plateau.check(
                            setup,
                            sofar,
                            posterior.mean(),
                            PLATEAU * posterior.hyperparameters().output().scale())
                    .or(() -> chosen.suggest(sofar, 1).stream().findFirst());
        });
    }

    @Override
    public Recommendation best(Evidence evidence) {
        return choose(evidence).best(evidence);
    }

    @Override
    public Marginals predict(Evidence evidence, List<double[]> points) {
        return choose(evidence).predict(evidence, points);
    }

    @Override
    public Marginals leaveOneOut(Evidence evidence) {
        return choose(evidence).leaveOneOut(evidence);
    }

    @Override
    public double[] trust(Evidence evidence) {
        return choose(evidence).trust(evidence);
    }

    @Override
    public double[] knowledgeGradient(Evidence evidence, List<double[]> points) {
        return choose(evidence).knowledgeGradient(evidence, points);
    }

    @Override
    public void close() {
        model.close();
        blend.close();
    }

    private Strategy choose(Evidence evidence) {
        Samples results = evidence.results();
        if (setup.past().isEmpty()) {
            return improving;
        }
        if (!likeness.pastAgrees() || !likeness.holdsFor(model, results)) {
            return blend;
        }
        return pastIsNoisy
                        || statesNoise(results)
                        || model.posterior(results).hyperparameters().noise() > NOISY
                ? learning
                : improving;
    }

    private static boolean statesNoise(Samples samples) {
        return Arrays.stream(samples.variances()).anyMatch(variance -> variance > 0);
    }

    /** Returns whether the user has fixed a number, or a choice that only the joint model has. */
    private static boolean describesJointModel(ModelOptions options) {
        return Stream.of(options.mean(), options.variance(), options.taskVariance(), options.noise())
                        .anyMatch(OptionalDouble::isPresent)
                || !options.lengthscales().isEmpty()
                || !options.taskLengthscales().isEmpty()
                || options.structure() != ModelOptions.Structure.LATENT
                || options.historyMode() != ModelOptions.HistoryMode.AUTO;
    }
}
