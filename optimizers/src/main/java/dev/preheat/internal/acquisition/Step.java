package dev.preheat.internal.acquisition;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.target.Incumbents;
import dev.preheat.internal.target.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ListSampler;
import org.jspecify.annotations.Nullable;

/** What an {@link Acquisition} works with to choose one trial. Each part is computed when it is first needed. */
public final class Step implements Resource {
    private static final int PROPOSALS = 600;

    /** Each candidate costs a triangular solve; a step spends about this many operations on them. */
    private static final double SOLVE_BUDGET = 5e9;

    /** A gradient step reads every factor twice, which takes as long as solving for this many candidates. */
    private static final int CANDIDATES_PER_STEP = 50;

    private static final int LEAST_CANDIDATES = 24;

    private final Setup setup;
    private final Surrogate surrogate;
    private final Target target;
    private final Incumbents incumbents;
    private final Evidence evidence;
    private final Search search;
    private final Scope scope = new Scope();
    private @Nullable Belief belief;
    private @Nullable List<double[]> leaders;
    private List<double[]> proposals = List.of();

    public Step(Setup setup, Surrogate surrogate, Target target, Incumbents incumbents, Evidence evidence) {
        this.setup = setup;
        this.surrogate = surrogate;
        this.target = target;
        this.incumbents = incumbents;
        this.evidence = evidence;
        search = Search.forTrial(setup, evidence);
    }

    public Setup setup() {
        return setup;
    }

    public Surrogate surrogate() {
        return surrogate;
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

    /** Returns the belief given the results alone. */
    public Belief belief() {
        if (belief == null) {
            belief = surrogate.given(evidence.results());
        }
        return belief;
    }

    /** Returns a resource that lasts as long as this step. */
    public <T extends Resource> T own(T resource) {
        return scope.own(resource);
    }

    /** Returns a component's process as it will be once the failed and the pending trials have given results. */
    public GaussianProcess expecting(Component component) {
        List<double[]> points = Stream.concat(evidence.failed().stream(), evidence.pending().stream())
                .toList();
        return own(Posterior.assuming(component.process(), points, component.noise()));
    }

    /** Returns a few settings where the target's mean is high, the best first. */
    public List<double[]> leaders() {
        if (leaders == null) {
            leaders =
                    incumbents.find(target.mean(belief().mean(false)), belief().anchors(), evidence, Incumbents.ROUGH);
        }
        return leaders;
    }

    /** Returns for how many points the step can afford to solve. */
    public double affordable() {
        return SOLVE_BUDGET
                / belief().components().stream()
                        .mapToDouble(component -> component.process().cost())
                        .sum();
    }

    /**
     * Returns eligible points to score, mostly around the leaders: as many as are affordable, and at most {@code most}.
     * If there are more, half are kept for their mean, which needs no solve, and half at random, to explore.
     */
    public List<double[]> candidates(int most) {
        int count = (int) Vectors.clamp(affordable(), LEAST_CANDIDATES, most);
        if (proposals.isEmpty()) {
            List<double[]> anchors = new ArrayList<>();
            if (setup.domain().listed().isEmpty()) {
                anchors.addAll(target.trials(leaders(), search.random()));
                anchors.addAll(belief().anchors());
            }
            proposals = search.proposals(
                    anchors, target instanceof Target.Pointwise ? PROPOSALS : Math.max(1, count - anchors.size() - 1));
        }
        if (proposals.size() <= count) {
            return proposals;
        }
        double[] means = target.mean(belief().mean(false))
                .scores(proposals.stream().map(target::setting).toList());
        List<double[]> ranked = Ranks.top(proposals, means, means.length);
        List<double[]> kept = new ArrayList<>(ranked.subList(0, count / 2));
        kept.addAll(ListSampler.sample(search.random(), ranked.subList(count / 2, ranked.size()), count - count / 2));
        return kept;
    }

    /** Returns the best eligible point that at most {@code steps} gradient steps find from the starts. */
    public Optional<double[]> maximize(ScoreFunction.Smooth score, List<double[]> starts, int steps) {
        int affordable = (int) Math.min(affordable() / CANDIDATES_PER_STEP, steps);
        return search.maximize(score, starts, new Effort(4, affordable < 2 ? 0 : affordable, Math.min(affordable, 3)));
    }

    @Override
    public void close() {
        scope.close();
    }
}
