package dev.preheat.internal.planner;

import dev.preheat.Recommendation;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Incumbents;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.surrogate.JointModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.sampling.ListSampler;

/** A {@link JointModel} with a rule for the next point: wsKG, and with no past tasks cold KG, EI and random search. */
public final class JointStrategy implements Strategy {
    /** How the next point is chosen. */
    public enum Rule {
        KNOWLEDGE_GRADIENT,
        EXPECTED_IMPROVEMENT,
        /**
         * Expected improvement, unless its point is already known to within the noise. It would then return there again
         * and again and learn nothing of the slope, so the knowledge gradient chooses.
         */
        IMPROVEMENT_WHILE_INFORMATIVE,
        RANDOM
    }

    private static final int PROPOSALS = 600;

    /** Each candidate costs a triangular solve of rows² operations; a step spends about this many on them. */
    private static final double SOLVE_BUDGET = 5e9;

    private final Setup setup;
    private final Rule rule;
    private final JointModel model;
    private final Incumbents incumbents;

    public JointStrategy(Setup setup, Rule rule) {
        this(setup, rule, new JointModel(setup, true));
    }

    /** Takes over a model of the same setup. */
    public JointStrategy(Setup setup, Rule rule, JointModel model) {
        this.setup = setup;
        this.rule = rule;
        this.model = model;
        incumbents = new Incumbents(setup);
    }

    public JointModel model() {
        return model;
    }

    @Override
    public List<double[]> suggest(Evidence evidence, int count) {
        return Batches.greedy(evidence, count, this::next);
    }

    @Override
    public Recommendation best(Evidence evidence) {
        double[] point = incumbents
                .find(model.posterior(evidence.results()).mean(), evidence, Incumbents.THOROUGH)
                .get(0);
        return Batches.recommend(setup, point, predict(evidence, List.of(point)));
    }

    @Override
    public Marginals predict(Evidence evidence, List<double[]> points) {
        Posterior posterior = model.posterior(evidence.results());
        return posterior.hyperparameters().output().invert(posterior.marginals(points));
    }

    @Override
    public Marginals leaveOneOut(Evidence evidence) {
        Posterior posterior = model.posterior(evidence.results());
        double[] targets = posterior.hyperparameters().targets(evidence.results());
        return posterior.hyperparameters().output().invert(posterior.leaveOneOut(targets));
    }

    @Override
    public double[] trust(Evidence evidence) {
        return model.trust(model.posterior(evidence.results()).hyperparameters());
    }

    @Override
    public double[] knowledgeGradient(Evidence evidence, List<double[]> points) {
        Posterior posterior = model.posterior(evidence.results());
        double noise = model.sampleNoise(posterior.hyperparameters(), evidence.results());
        try (Moments sites = posterior.at(points)) {
            // Gains happen at the best mean, so the warp's slope there converts them.
            OutputWarp output = posterior.hyperparameters().output();
            double slope = output.slope(output.invert(sites.means()[Ranks.argmax(sites.means())]));
            return Arrays.stream(new KnowledgeGradient(posterior, sites, noise, false).scoresOfAlternatives())
                    .map(log -> StrictMath.exp(log) / slope)
                    .toArray();
        }
    }

    @Override
    public void close() {
        model.close();
    }

    private Optional<double[]> next(Evidence evidence) {
        Search search = Search.forTrial(setup, evidence);
        if (rule == Rule.RANDOM) {
            return search.uniform();
        }
        if (evidence.results().size() + setup.pastRows() < Batches.FIRST_RESULTS) {
            return search.spread();
        }
        Posterior posterior = model.posterior(evidence.results());
        double noise = model.sampleNoise(posterior.hyperparameters(), evidence.results());
        List<double[]> leaders = incumbents.find(posterior.mean(), evidence, Incumbents.ROUGH);
        List<double[]> proposals = search.proposals(leaders, PROPOSALS);
        if (proposals.isEmpty()) {
            return Optional.empty();
        }
        double affordable = SOLVE_BUDGET / posterior.rows() / posterior.rows();
        List<double[]> candidates = shortlist(posterior, proposals, (int) Vectors.clamp(affordable, 24, 320), search);
        // A gradient step reads the whole factor twice, which takes as long as solving for about 50 candidates.
        int steps = (int) Vectors.clamp(affordable / 50, 0, 15);
        Effort effort = new Effort(4, steps < 2 ? 0 : steps, Math.min(steps, 3));
        Batches.believe(posterior, evidence, noise);
        if (rule != Rule.KNOWLEDGE_GRADIENT) {
            List<double[]> tried = new ArrayList<>(evidence.results().points());
            tried.addAll(evidence.pending());
            double incumbent = Ranks.quantile(posterior.mean().scores(tried.isEmpty() ? leaders : tried), 1);
            Optional<double[]> point =
                    search.maximize(new ExpectedImprovement(posterior, incumbent), candidates, effort);
            if (rule == Rule.EXPECTED_IMPROVEMENT
                    || point.isEmpty()
                    || posterior.marginals(List.of(point.get())).variances()[0] >= noise) {
                return point;
            }
        }
        List<double[]> alternatives = new ArrayList<>(candidates);
        alternatives.addAll(leaders);
        alternatives = alternatives.stream()
                .map(Key::new)
                .distinct()
                .map(Key::features)
                .toList();
        try (Moments sites = posterior.at(alternatives)) {
            KnowledgeGradient gain = new KnowledgeGradient(posterior, sites, noise, true);
            return search.refine(gain, alternatives, gain.scoresOfAlternatives(), effort);
        }
    }

    /** Keeps {@code count} points: half for their mean, which needs no solve, and half at random, to explore. */
    private static List<double[]> shortlist(Posterior posterior, List<double[]> points, int count, Search search) {
        if (points.size() <= count) {
            return points;
        }
        List<double[]> ranked = Incumbents.top(points, posterior.mean().scores(points), points.size());
        List<double[]> kept = new ArrayList<>(ranked.subList(0, count / 2));
        kept.addAll(ListSampler.sample(search.random(), ranked.subList(count / 2, ranked.size()), count - count / 2));
        return kept;
    }
}
