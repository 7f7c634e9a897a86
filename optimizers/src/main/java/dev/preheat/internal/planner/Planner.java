package dev.preheat.internal.planner;

import dev.preheat.Assessment;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Resource;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.Acquisition;
import dev.preheat.internal.acquisition.Batch;
import dev.preheat.internal.acquisition.Fronts;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.acquisition.Limits;
import dev.preheat.internal.acquisition.Step;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.OutcomeModels;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.target.Expectation;
import dev.preheat.internal.target.FullFidelity;
import dev.preheat.internal.target.Incumbents;
import dev.preheat.internal.target.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Suggests trials and gives answers by a {@link Recipe}. It works on a {@link Domain}'s features and always maximizes;
 * what it reports is in the units of {@link Samples}, except for a {@link Recommendation}, which is the user's. Like a
 * {@link Surrogate}, it answers the same whatever was asked before.
 */
public final class Planner implements Resource {
    private final Setup setup;
    private final Recipe recipe;
    private final OutcomeModels models;
    private final Target target;
    private final Incumbents incumbents;
    private @Nullable DetachedModel detached;
    private @Nullable Solved solved;

    /** The prediction that the last knowledge gradient's solve gave for nothing. */
    private record Solved(Samples results, double[] coordinates, Marginals prediction) {
        boolean isFor(Samples others, List<double[]> points) {
            return results.sameAs(others) && Arrays.equals(coordinates, Vectors.flatten(points));
        }
    }

    /** Creates a planner for one objective and nothing else. */
    public Planner(Setup setup, Recipe recipe) {
        this(Problem.of(setup), recipe);
    }

    public Planner(Problem problem, Recipe recipe) {
        this.recipe = recipe;
        setup = problem.setup();
        models = recipe.models(problem);
        Domain domain = setup.domain();
        if (!named(Role.ENVIRONMENT).isEmpty()) {
            target = new Expectation(new Roles(domain));
        } else {
            target = Methods.hasFidelity(domain.space())
                    ? new FullFidelity(new Roles(domain))
                    : new Target.Pointwise(domain);
        }
        incumbents = new Incumbents(setup, target);
    }

    /** Returns {@code count} points to evaluate, each chosen with the earlier ones pending; fewer if the space is used up. */
    public List<double[]> suggest(Evidence evidence, int count) {
        Acquisition acquisition = needsDesign(evidence)
                ? step -> step.search().spread()
                : recipe.acquisition().get();
        List<double[]> points = new ArrayList<>();
        try (Batch batch = new Batch()) {
            for (Evidence sofar = evidence; points.size() < count; ) {
                try (Step step = new Step(models, target, incumbents, sofar, batch)) {
                    Optional<double[]> point = acquisition.choose(step);
                    if (point.isEmpty()) {
                        break;
                    }
                    points.add(point.get());
                    sofar = sofar.withPending(point.get());
                }
            }
        }
        return points;
    }

    /** Returns the belief about the first objective, which is valid until the next call. */
    public Belief belief(Evidence evidence) {
        return models.belief(0, evidence);
    }

    /** Returns the belief about one noise-free outcome at some points. */
    public Marginals predict(Evidence evidence, int outcome, List<double[]> points) {
        Marginals marginals = outcome == 0 && solved != null && solved.isFor(evidence.results(), points)
                ? solved.prediction
                : models.belief(outcome, evidence).predict(points);
        return Answers.inValues(models.problem().outcomes().get(outcome), marginals);
    }

    /** Returns the best setting by the target's mean. There is at least one result, past or current. */
    public Recommendation best(Evidence evidence) {
        if (models.problem().objectives() > 1) {
            throw new IllegalStateException(
                    "there are several objectives, and so no one best setting; ask for the front");
        }
        return Answers.recommend(models, evidence, target, bestSetting(evidence));
    }

    /** Returns the settings to choose among: just the best one, if there is one objective or nothing is likely feasible. */
    public List<Assessment> front(Evidence evidence) {
        List<double[]> front = models.problem().objectives() > 1 ? Fronts.best(models, evidence) : List.of();
        return Answers.assess(models, evidence, target, front.isEmpty() ? List.of(bestSetting(evidence)) : front);
    }

    /** Returns the best setting for every context. */
    public Policy policy(Evidence evidence) {
        return contextPolicy(evidence);
    }

    /** Returns the best setting in one context. */
    public Assessment assess(Evidence evidence, Point context) {
        return contextPolicy(evidence).assess(context);
    }

    /** Returns the knowledge gradient of each point, when the final choice is among the same points. */
    public double[] knowledgeGradient(Evidence evidence, List<double[]> points) {
        Belief belief = belief(evidence);
        Component gaussian = belief.gaussian();
        try (Moments at = gaussian.process().at(points)) {
            // A prediction takes more points in chunks, and must come out the same to the bit whatever came before it.
            if (points.size() <= GaussianProcess.CHUNK) {
                solved = new Solved(evidence.results(), Vectors.flatten(points), belief.predict(at));
            }
            // Gains happen at the best mean, so the warp's slope there converts them.
            double slope = gaussian.warp().slope(gaussian.warp().invert(Ranks.quantile(at.means(), 1)));
            double[] logs = new KnowledgeGradient(
                            gaussian.process(), at, gaussian.noise() + gaussian.roughness(), false)
                    .scores(points);
            return Arrays.stream(logs).map(log -> StrictMath.exp(log) / slope).toArray();
        }
    }

    @Override
    public void close() {
        models.close();
    }

    private boolean needsDesign(Evidence evidence) {
        List<Problem.Outcome> outcomes = models.problem().outcomes();
        return evidence.results().size() < recipe.firstResults()
                || IntStream.range(1, outcomes.size())
                        .filter(i -> outcomes.get(i).use() == Problem.Use.OBJECTIVE
                                || outcomes.get(i).use() == Problem.Use.LIMIT)
                        .anyMatch(i -> models.problem().results(i, evidence) < Methods.FIRST_RESULTS);
    }

    private double[] bestSetting(Evidence evidence) {
        if (!named(Role.CONTEXT).isEmpty()) {
            throw new IllegalStateException(
                    "the best setting depends on the context; give a value for " + named(Role.CONTEXT));
        }
        Belief belief = belief(evidence);
        ScoreFunction score = new Limits(models, evidence).guard(target.mean(belief.mean(true)), target, Limits.SURE);
        return incumbents
                .find(score, belief.anchors(), evidence, Incumbents.THOROUGH)
                .get(0);
    }

    private ContextPolicy contextPolicy(Evidence evidence) {
        if (named(Role.CONTEXT).isEmpty()) {
            throw new IllegalStateException(
                    "only the levi method gives a policy; it needs a parameter whose role is context");
        }
        if (detached == null) {
            detached = new DetachedModel(models.problem(), recipe);
        }
        return new ContextPolicy(setup, evidence, detached);
    }

    /** Returns the quoted names of the parameters in a role. */
    private String named(Role role) {
        return setup.domain().space().parameters().stream()
                .filter(parameter -> parameter.role() == role)
                .map(parameter -> "\"" + parameter.name() + "\"")
                .collect(Collectors.joining(" and "));
    }
}
