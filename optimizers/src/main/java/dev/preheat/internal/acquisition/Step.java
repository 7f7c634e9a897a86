package dev.preheat.internal.acquisition;

import dev.preheat.engine.internal.Work;
import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.CostModel;
import dev.preheat.internal.model.OutcomeModels;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.target.Expectation;
import dev.preheat.internal.target.FullFidelity;
import dev.preheat.internal.target.Incumbents;
import dev.preheat.internal.target.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ListSampler;
import org.jspecify.annotations.Nullable;

/** What an {@link Acquisition} works with to choose one trial. Each part is computed when it is first needed. */
public final class Step implements Resource {
    private static final int PROPOSALS = 600;

    /** Each candidate costs a triangular solve; a step spends about this many operations on them. */
    private static final double SOLVE_BUDGET = Work.STEP_FLOPS;

    /** A gradient step reads every factor twice, which takes as long as solving for this many candidates. */
    private static final int CANDIDATES_PER_STEP = 50;

    /** The climb from the best of this many finds as much as from the best of more. */
    private static final int ENOUGH_CANDIDATES = 160;

    private static final int LEAST_CANDIDATES = 24;

    /** So many consecutive trials of a batch are chosen from the same candidates, which are then solved for only once. */
    private static final int TRIALS_PER_POOL = 8;

    /** With so many trials pending a step climbs half as long, so a batch's climbing grows as the logarithm of its size. */
    private static final double PENDING_TO_HALVE = 4;

    /** Where trials fail the objective is unknown and so looks promising. The chance of success counts twice against that. */
    private static final double RISK_WEIGHT = 2;

    private final Setup setup;
    private final OutcomeModels models;
    private final Target target;
    private final Incumbents incumbents;
    private final Evidence evidence;
    private final Search search;
    private final Batch batch;
    private final Scope scope = new Scope();
    private final Map<Integer, Belief> beliefs = new HashMap<>();
    private final IdentityHashMap<Component, GaussianProcess> expected = new IdentityHashMap<>();
    private final Supplier<Component> gaussian = new Lazy<>(() -> belief().gaussian());
    private @Nullable Limits limits;
    private List<double[]> proposals = List.of();

    public Step(OutcomeModels models, Target target, Incumbents incumbents, Evidence evidence, Batch batch) {
        this.batch = batch;
        this.setup = models.problem().setup();
        this.models = models;
        this.target = target;
        this.incumbents = incumbents;
        this.evidence = evidence;
        search = Search.forTrial(setup, evidence);
    }

    public Setup setup() {
        return setup;
    }

    public Problem problem() {
        return models.problem();
    }

    public Target target() {
        return target;
    }

    public Evidence evidence() {
        return evidence;
    }

    public Search search() {
        return search;
    }

    /** Returns the belief about the first objective, given the results alone. */
    public Belief belief() {
        return belief(0);
    }

    /** Returns {@link #belief()} as one Gaussian. */
    Component gaussian() {
        return gaussian.get();
    }

    Belief belief(int outcome) {
        return beliefs.computeIfAbsent(outcome, unused -> models.belief(outcome, evidence));
    }

    Limits limits() {
        if (limits == null) {
            limits = new Limits(models, evidence);
        }
        return limits;
    }

    /** Returns the results and pending points where the limits likely hold: those that a trial has to improve on. */
    List<double[]> contenders() {
        List<double[]> tried = evidence.hopeful();
        double[] chances = limits().probabilities(target, tried);
        return IntStream.range(0, chances.length)
                .filter(i -> chances[i] >= Limits.LIKELY)
                .mapToObj(tried::get)
                .toList();
    }

    /** Returns a resource that lasts as long as this step. */
    public <T extends Resource> T own(T resource) {
        return scope.own(resource);
    }

    /** Returns a component's process as it will be once the failed and the pending trials have given results. */
    public GaussianProcess expecting(Component component) {
        return expected.computeIfAbsent(component, this::assumePending);
    }

    private GaussianProcess assumePending(Component component) {
        List<double[]> points = Stream.concat(evidence.failed().stream(), evidence.pending().stream())
                .toList();
        // The first part stays the same for several steps of a batch, which then solve only for the rest.
        int settled = points.size() / TRIALS_PER_POOL * TRIALS_PER_POOL;
        GaussianProcess process = batch.remembering(component.process());
        Posterior first = own(Posterior.assuming(process, points.subList(0, settled), component.noise()));
        return own(Posterior.assuming(first, points.subList(settled, points.size()), component.noise()));
    }

    /** Returns a few settings where the target's mean is high and the limits likely hold, the best first. */
    public List<double[]> leaders() {
        return batch.points(
                List.of(),
                () -> incumbents.find(
                        limits().guard(target.mean(belief().mean(false)), target, Limits.LIKELY),
                        belief().anchors(),
                        evidence,
                        Incumbents.ROUGH));
    }

    /** Returns the distinct settings of some candidates, followed by the other {@link #leaders}. */
    List<double[]> alternatives(List<double[]> candidates) {
        return Key.distinct(Stream.concat(candidates.stream().map(target::setting), leaders().stream()));
    }

    /** Returns for how many points the step can afford to solve. */
    public double affordable() {
        double cost = 0;
        for (int outcome = 0; outcome < problem().outcomes().size(); outcome++) {
            if (problem().outcomes().get(outcome).use() != Problem.Use.LOG_COST) {
                cost = Math.max(
                        cost,
                        belief(outcome).components().stream()
                                .mapToDouble(component -> component.process().cost())
                                .sum());
            }
        }
        return SOLVE_BUDGET / cost;
    }

    /** Returns how many points a score of marginals should look at. A long list is scored whole only where that is cheap. */
    int cheap() {
        // A list has no climb to make up for few candidates.
        int least = setup.domain().listed().isPresent() ? 4 * ENOUGH_CANDIDATES : ENOUGH_CANDIDATES;
        return (int) Vectors.clamp(affordable() / 16, least, Integer.MAX_VALUE);
    }

    /**
     * Returns points to score, mostly around the leaders: as many as are affordable, and at most {@code most}. They were
     * eligible a few pending trials ago, and unless the space is used up some still are.
     */
    public List<double[]> candidates(int most) {
        int first = evidence.pending().size() / TRIALS_PER_POOL * TRIALS_PER_POOL;
        if (first == evidence.pending().size()) {
            return freshCandidates(most);
        }
        Evidence earlier = new Evidence(evidence.outcomes(), evidence.pending().subList(0, first), evidence.failed());
        List<double[]> pool = batch.points(
                List.of(first, most), () -> new Step(models, target, incumbents, earlier, batch).freshCandidates(most));
        return pool.size() < LEAST_CANDIDATES ? freshCandidates(most) : pool;
    }

    private List<double[]> freshCandidates(int most) {
        return candidates(
                most,
                () -> Stream.concat(target.trials(leaders(), search.random()).stream(), belief().anchors().stream())
                        .toList(),
                points -> target.mean(belief().mean(false))
                        .scores(points.stream().map(target::setting).toList()));
    }

    /** If there are too many proposals, half are kept for their promise, which needs no solve, and half at random, to explore. */
    List<double[]> candidates(int most, Supplier<List<double[]>> around, ScoreFunction promise) {
        int count = (int) Vectors.clamp(affordable(), LEAST_CANDIDATES, most);
        if (proposals.isEmpty()) {
            List<double[]> anchors = setup.domain().listed().isEmpty() ? around.get() : List.of();
            // More are proposed only to choose among, which pays where solves are what is dear.
            boolean enough = target instanceof Expectation || count >= ENOUGH_CANDIDATES;
            proposals = search.proposals(
                    anchors, enough ? Math.min(PROPOSALS, Math.max(count / 4, count - anchors.size() - 1)) : PROPOSALS);
        }
        if (proposals.size() <= count) {
            return proposals;
        }
        double[] scores = promise.scores(proposals);
        boolean[] plausible = limits().plausible(target, proposals);
        double demotion = Ranks.quantile(scores, 1) - Ranks.quantile(scores, 0) + 1;
        Arrays.setAll(scores, j -> plausible[j] ? scores[j] : scores[j] - demotion);
        List<double[]> ranked = Ranks.top(proposals, scores, scores.length);
        List<double[]> kept = new ArrayList<>(ranked.subList(0, count / 2));
        kept.addAll(ListSampler.sample(search.random(), ranked.subList(count / 2, ranked.size()), count - count / 2));
        return kept;
    }

    /**
     * Returns the best eligible point that at most {@code steps} gradient steps find from the starts. The score is the
     * logarithm of a gain, which counts only if the point keeps the limits.
     */
    public Optional<double[]> maximize(ScoreFunction.Smooth score, List<double[]> starts, int steps) {
        return search.maximize(perCost(ifFeasible(score)), starts, effort(steps));
    }

    /** Returns a log-space gain times the probability that a point keeps the limits. */
    ScoreFunction.Smooth ifFeasible(ScoreFunction.Smooth score) {
        return limits().feasibility(new Target.Pointwise(setup.domain()), this::expecting)
                .map(score::plus)
                .orElse(score);
    }

    /** Returns a log-space gain per unit of cost, allowing for where the history foresees failure. */
    ScoreFunction.Smooth perCost(ScoreFunction.Smooth score) {
        return discount().map(score::plus).orElse(score);
    }

    /** Returns what {@link #perCost} adds, if anything. */
    Optional<ScoreFunction.Smooth> discount() {
        Optional<ScoreFunction.Smooth> cost = Arrays.stream(problem().indices(Problem.Use.LOG_COST))
                .<ScoreFunction.Smooth>mapToObj(outcome -> belief(outcome).mean(false))
                .findFirst()
                .or(() -> target instanceof FullFidelity
                        ? Optional.of(CostModel.guess(setup.domain()))
                        : Optional.empty());
        return Stream.of(cost.map(log -> log.times(-1)), limits().success().map(log -> log.times(RISK_WEIGHT)))
                .flatMap(Optional::stream)
                .reduce(ScoreFunction.Smooth::plus);
    }

    Effort effort(int steps) {
        double share = 1 / (1 + evidence.pending().size() / PENDING_TO_HALVE);
        int affordable = (int) Math.min(share * affordable() / CANDIDATES_PER_STEP, steps);
        return new Effort(4, affordable < 2 ? 0 : affordable, Math.min(affordable, 3));
    }

    @Override
    public void close() {
        scope.close();
        batch.endStep();
    }
}
