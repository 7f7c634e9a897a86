package dev.preheat.internal.planner;

import dev.preheat.Goal;
import dev.preheat.Policy;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Resource;
import dev.preheat.internal.acquisition.Acquisition;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.acquisition.Step;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.target.Expectation;
import dev.preheat.internal.target.Incumbents;
import dev.preheat.internal.target.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Suggests trials and gives answers by a {@link Recipe}. It works on a {@link Domain}'s features and always maximizes;
 * what it reports is in the units of {@link Samples}, except for a {@link Recommendation}, which is the user's. Like a
 * {@link Surrogate}, it answers the same whatever was asked before.
 */
public final class Planner implements Resource {
    private final Setup setup;
    private final Recipe recipe;
    private final Surrogate surrogate;
    private final Target target;
    private final Incumbents incumbents;
    private @Nullable DetachedModel detached;

    public Planner(Setup setup, Recipe recipe) {
        this.setup = setup;
        this.recipe = recipe;
        surrogate = recipe.surrogate().apply(setup);
        target = named(Role.ENVIRONMENT).isEmpty()
                ? new Target.Pointwise(setup.domain())
                : new Expectation(new Roles(setup.domain()));
        incumbents = new Incumbents(setup, target);
    }

    /** Returns {@code count} points to evaluate, each chosen with the earlier ones pending; fewer if the space is used up. */
    public List<double[]> suggest(Evidence evidence, int count) {
        Acquisition acquisition = evidence.results().size() < recipe.firstResults()
                ? step -> step.search().spread()
                : recipe.acquisition().get();
        List<double[]> points = new ArrayList<>();
        for (Evidence sofar = evidence; points.size() < count; ) {
            try (Step step = new Step(setup, surrogate, target, incumbents, sofar)) {
                Optional<double[]> point = acquisition.choose(step);
                if (point.isEmpty()) {
                    break;
                }
                points.add(point.get());
                sofar = sofar.withPending(point.get());
            }
        }
        return points;
    }

    /** Returns the belief given the results, which is valid until the next call. */
    public Belief belief(Evidence evidence) {
        return surrogate.given(evidence.results());
    }

    /** Returns the best setting by the target's mean. There is at least one result, past or current. */
    public Recommendation best(Evidence evidence) {
        if (!named(Role.CONTEXT).isEmpty()) {
            throw new IllegalStateException(
                    "the best setting depends on the context; give a value for " + named(Role.CONTEXT));
        }
        Belief belief = belief(evidence);
        double[] setting = incumbents
                .find(target.mean(belief.mean(true)), belief.anchors(), evidence, Incumbents.THOROUGH)
                .get(0);
        return recommend(setup.goal(), belief, target, setting);
    }

    /** Returns the best setting for every context. */
    public Policy policy(Evidence evidence) {
        if (named(Role.CONTEXT).isEmpty()) {
            throw new IllegalStateException(
                    "only the levi method gives a policy; it needs a parameter whose role is context");
        }
        if (detached == null) {
            detached = new DetachedModel(setup, recipe.surrogate());
        }
        return new ContextPolicy(setup, evidence, detached);
    }

    /** Returns the knowledge gradient of each point, when the final choice is among the same points. */
    public double[] knowledgeGradient(Evidence evidence, List<double[]> points) {
        Component gaussian = belief(evidence).gaussian();
        try (Moments at = gaussian.process().at(points)) {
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
        surrogate.close();
    }

    /** Returns a setting and the belief about its target, in the user's terms. */
    static Recommendation recommend(Goal goal, Belief belief, Target target, double[] setting) {
        Marginals there = belief.predict(target.at(List.of(setting)));
        return new Recommendation(
                target.settings().decode(setting), goal.sign() * there.means()[0], Math.sqrt(there.variances()[0]));
    }

    /** Returns the quoted names of the parameters in a role. */
    private String named(Role role) {
        return setup.domain().space().parameters().stream()
                .filter(parameter -> parameter.role() == role)
                .map(parameter -> "\"" + parameter.name() + "\"")
                .collect(Collectors.joining(" and "));
    }
}
