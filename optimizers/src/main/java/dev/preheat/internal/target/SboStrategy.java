package dev.preheat.internal.target;

import dev.preheat.Recommendation;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.planner.Batches;
import dev.preheat.internal.roles.RoleStrategy;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Incumbents;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * Stratified Bayesian optimization, after Toscano-Palmerin and Frazier. A trial fixes both the setting and the
 * environment. Its value of information is the knowledge gradient whose alternatives are settings, each valued by its
 * {@link Expectation}.
 */
public final class SboStrategy extends RoleStrategy {
    private static final int CANDIDATES = 128;

    /** Each of the leading settings is tried with this many draws of the environment. */
    private static final int DRAWS = 4;

    private static final int LEADERS = 4;

    /** Of a past task, only this many best results are starting points in the search for the best setting. */
    private static final int PAST_STARTS = 96;

    /** A candidate and its setting each cost a solve of rows² operations; a step spends about this many on each kind. */
    private static final double SOLVE_BUDGET = 4e9;

    /** The same problem as a search over settings alone. */
    private final Setup settings;

    private final Incumbents incumbents;

    public SboStrategy(Setup setup) {
        super(setup);
        settings = new Setup(
                roles.settings(),
                setup.goal(),
                setup.past().stream()
                        .map(task -> roles.settingsOf(task.select(Ranks.top(task.values(), PAST_STARTS))))
                        .toList(),
                setup.options(),
                setup.seed(),
                setup.engine(),
                setup.cache(),
                setup.progress());
        incumbents = new Incumbents(settings);
    }

    @Override
    public List<double[]> suggest(Evidence evidence, int count) {
        return Batches.greedy(evidence, count, this::next);
    }

    @Override
    public Recommendation best(Evidence evidence) {
        Posterior posterior = model.posterior(evidence.results());
        Expectation expectation = new Expectation(roles);
        double[] setting =
                leaders(expectation, posterior, evidence, Incumbents.THOROUGH).get(0);
        try (Moments belief = posterior.at(expectation.at(List.of(setting)))) {
            return Batches.recommend(
                    settings, setting, posterior.hyperparameters().output().invert(belief.marginals()));
        }
    }

    private Optional<double[]> next(Evidence evidence) {
        Search search = Search.forTrial(setup, evidence);
        if (evidence.results().size() + setup.pastRows() < Batches.FIRST_RESULTS) {
            return search.spread();
        }
        Posterior posterior = model.posterior(evidence.results());
        double noise = model.sampleNoise(posterior.hyperparameters(), evidence.results());
        Expectation expectation = new Expectation(roles);
        List<double[]> leaders = leaders(expectation, posterior, evidence, Incumbents.ROUGH);
        double affordable = SOLVE_BUDGET / posterior.rows() / posterior.rows();
        List<double[]> candidates = candidates(search, leaders, (int) Vectors.clamp(affordable, 32, CANDIDATES));
        List<double[]> alternatives = Stream.concat(
                        leaders.stream(), candidates.stream().map(roles::setting))
                .map(Key::new)
                .distinct()
                .map(Key::features)
                .toList();
        // A gradient step reads the whole factor twice, which takes as long as solving for about 50 candidates.
        int steps = (int) Vectors.clamp(affordable / 50, 2, 12);
        Batches.believe(posterior, evidence, noise);
        try (Moments sites = posterior.at(expectation.at(alternatives))) {
            KnowledgeGradient even = new KnowledgeGradient(posterior, sites, noise, false);
            double scale = posterior.hyperparameters().output().scale();
            ScoreFunction value = setup.options().noise().isPresent()
                    ? even
                    : even.withNoise(new LocalNoise(evidence.results(), noise, scale));
            return search.maximize(value, candidates, new Effort(4, steps, 2));
        }
    }

    /** Returns settings of high expected value, the best first. */
    private List<double[]> leaders(Expectation expectation, Posterior posterior, Evidence evidence, Effort effort) {
        Evidence bySetting = new Evidence(
                roles.settingsOf(evidence.results()),
                List.of(),
                evidence.failed().stream().map(roles::setting).toList());
        return incumbents.find(expectation.mean(posterior.mean()), bySetting, effort);
    }

    /** Returns about {@code count} eligible points, mostly around the leading settings in likely environments. */
    private List<double[]> candidates(Search search, List<double[]> leaders, int count) {
        List<double[]> anchors = new ArrayList<>();
        for (double[] leader : leaders.subList(0, Math.min(LEADERS, leaders.size()))) {
            roles.draw(DRAWS, search.random()).forEach(environment -> anchors.add(roles.join(leader, environment)));
        }
        List<double[]> proposals = search.proposals(anchors, count - anchors.size());
        if (setup.domain().listed().isEmpty() || proposals.size() <= 2 * count) {
            return proposals;
        }
        // A long list is proposed whole. Keep what is nearest the anchors, and as much again at random.
        double[] nearness = proposals.stream()
                .mapToDouble(point -> -anchors.stream()
                        .mapToDouble(anchor -> Vectors.squaredDistance(anchor, point))
                        .min()
                        .orElseThrow())
                .toArray();
        List<double[]> kept = new ArrayList<>(Incumbents.top(proposals, nearness, count));
        kept.addAll(ListSampler.sample(search.random(), proposals, count));
        return kept;
    }
}
