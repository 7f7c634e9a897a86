package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.Recommendation;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.planner.Batches;
import dev.preheat.internal.planner.Strategy;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.base.ScoreScale;
import dev.preheat.internal.surrogate.base.Steps;
import dev.preheat.internal.surrogate.rgpe.Ensemble.Weighted;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Ensemble} of the {@link BaseModels} and a target model of the current results, with {@link Weights} by
 * ranking loss and {@link NoisyImprovement} to choose the next point.
 */
public final class RgpeStrategy implements Strategy {
    /**
     * The ensemble for some results.
     *
     * @param weights one for each past task
     * @param base the ensemble without the target model
     */
    private record State(Samples results, double[] weights, Ensemble base, Weighted target, Ensemble ensemble) {}

    private final Setup setup;
    private final Steps steps;
    private final BaseModels models;
    private final JointModel target;
    private @Nullable State state;

    /** Creates the strategy for a setup with at least one past task. */
    public RgpeStrategy(Setup setup) {
        this.setup = setup;
        steps = new Steps(setup);
        models = new BaseModels(setup);
        target = new JointModel(BaseModels.alone(setup), false);
    }

    @Override
    public List<double[]> suggest(Evidence evidence, int count) {
        return Batches.greedy(evidence, count, this::next);
    }

    @Override
    public Recommendation best(Evidence evidence) {
        double[] point = steps.best(evidence, state(evidence).ensemble::means);
        return Batches.recommend(setup, point, predict(evidence, List.of(point)));
    }

    @Override
    public Marginals predict(Evidence evidence, List<double[]> points) {
        State now = state(evidence);
        return units(now).invert(now.ensemble.marginals(points));
    }

    /** Leaves each result out of the target model. The weights and the units stay as they are. */
    @Override
    public Marginals leaveOneOut(Evidence evidence) {
        State now = state(evidence);
        Posterior posterior = now.target.member().posterior();
        Marginals own = posterior.leaveOneOut(posterior.hyperparameters().targets(now.results));
        Marginals sum = now.base.marginals(now.results.points());
        Ensemble.add(sum, now.target, own);
        // The target's belief includes the noise, but the ensemble scaled that down along with the rest.
        double stretch = now.target.member().stretch();
        Vectors.addTo(
                sum.variances(),
                stretch * stretch - now.target.squared(),
                posterior.hyperparameters().noises(now.results));
        return units(now).invert(sum);
    }

    @Override
    public double[] trust(Evidence evidence) {
        return state(evidence).weights.clone();
    }

    @Override
    public double[] knowledgeGradient(Evidence evidence, List<double[]> points) {
        State now = state(evidence);
        Member own = now.target.member();
        double noise =
                target.sampleNoise(own.posterior().hyperparameters(), now.results) * own.stretch() * own.stretch();
        try (Matrix covariance = now.ensemble.covariance(points)) {
            return Vectors.times(
                    units(now).scale(), steps.knowledgeGradient(now.ensemble.means(points), covariance, noise));
        }
    }

    @Override
    public void close() {
        state = null;
        models.close();
        target.close();
    }

    private Optional<double[]> next(Evidence evidence) {
        if (evidence.results().size() < Batches.FIRST_RESULTS) {
            return Search.forTrial(setup, evidence).spread();
        }
        Ensemble ensemble = state(evidence).ensemble;
        try (NoisyImprovement improvement =
                new NoisyImprovement(ensemble, evidence, setup.random("fantasies", evidence.trials()))) {
            return steps.next(evidence, ensemble::means, improvement);
        }
    }

    private State state(Evidence evidence) {
        Samples results = evidence.results();
        if (state == null || results.size() != state.results.size() || !results.startsWith(state.results)) {
            state = null;
            state = weigh(results);
        }
        return state;
    }

    private State weigh(Samples results) {
        Samples ranked = Weights.ranked(results);
        SortedMap<Integer, Member> contenders = models.contenders(ranked);
        Posterior own = target.posterior(results);
        // With no pair to rank, the base models share the weight.
        double[] shares = Vectors.filled(contenders.size(), 1.0 / contenders.size());
        if (results.size() >= 2) {
            UniformRandomProvider random = setup.random("ranking", results.size());
            List<int[]> losses = new ArrayList<>();
            contenders.values().forEach(member -> losses.add(Weights.baseLosses(member.posterior(), ranked, random)));
            shares = Weights.of(
                    losses, Weights.targetLosses(setup.engine(), own.hyperparameters(), ranked, random), random);
        }
        double[] weights = new double[setup.pastCount()];
        List<Weighted> members = new ArrayList<>();
        for (Map.Entry<Integer, Member> contender : contenders.entrySet()) {
            weights[contender.getKey()] = shares[members.size()];
            members.add(new Weighted(contender.getValue(), shares[members.size()]));
        }
        Ensemble base = new Ensemble(setup.engine(), members);
        Weighted current = new Weighted(
                new Member(own, OutputWarp.standardizing(results.values())),
                results.size() >= 2 ? 1 - Vectors.sum(shares) : 0);
        members.add(current);
        return new State(results, weights, base, current, new Ensemble(setup.engine(), members));
    }

    /**
     * Returns the map from the objective's units to the ensemble's. The results set its scale, or the past tasks do until
     * the results differ. Its offset makes the ensemble right on average at the results, wherever they were taken.
     */
    private static OutputWarp units(State now) {
        double centre = 0;
        double scale = 0;
        for (Weighted part : now.base.members()) {
            centre += part.weight() * part.member().standard().centre();
            scale += part.weight() * part.member().standard().scale();
        }
        OutputWarp own = now.target.member().standard();
        scale = scale > 0 && ScoreScale.isFlat(now.results.values()) ? scale : own.scale();
        if (now.results.size() > 0) {
            centre = own.centre() - scale * Vectors.sum(now.ensemble.means(now.results.points())) / now.results.size();
        }
        return new OutputWarp(centre, scale, Double.NEGATIVE_INFINITY, 1);
    }
}
