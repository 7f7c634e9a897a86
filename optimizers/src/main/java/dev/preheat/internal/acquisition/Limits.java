package dev.preheat.internal.acquisition;

import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Warp;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.OutcomeModels;
import dev.preheat.internal.target.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What is believed about a problem's limits, and about where the history says that trials fail. */
public final class Limits {
    /** A recommendation keeps its limits with at least this probability, if any setting does. */
    public static final double SURE = 0.95;

    /** A setting counts as feasible during the search from this probability on. */
    public static final double LIKELY = 0.5;

    /** Falling short of the wanted probability by a hundredth costs about as much as the values' standard deviation. */
    private static final double STEEPNESS = 100;

    /** A nearly exact model's mean has rounding errors as large as its standard deviation. This is well above them. */
    private static final double LEAST_VARIANCE = 1e-8;

    /** One limited outcome, whose components are compared at its bound. */
    record Bounded(Belief belief, double low, double high) {
        Chance chance(Component component, GaussianProcess process, Target target) {
            Warp warp = component.warp();
            return new Chance(
                    process,
                    target,
                    Double.isInfinite(low) ? low : warp.apply(low),
                    Double.isInfinite(high) ? high : warp.apply(high),
                    LEAST_VARIANCE);
        }
    }

    private final List<Bounded> bounded = new ArrayList<>();
    private final List<Component> success = new ArrayList<>();
    private final Target points;

    public Limits(OutcomeModels models, Evidence evidence) {
        Problem problem = models.problem();
        points = new Target.Pointwise(problem.setup().domain());
        for (int i = 0; i < problem.outcomes().size(); i++) {
            Problem.Outcome outcome = problem.outcomes().get(i);
            if (outcome.isLimited()) {
                double bound = Double.isFinite(outcome.low()) ? outcome.low() : outcome.high();
                bounded.add(new Bounded(models.belief(i, evidence).around(bound), outcome.low(), outcome.high()));
            } else if (outcome.use() == Problem.Use.SUCCESS) {
                success.add(models.belief(i, evidence).gaussian());
            }
        }
    }

    List<Bounded> bounded() {
        return bounded;
    }

    /** Returns the logarithm of the probability that all limits hold for a setting; nothing if there are none. */
    public Optional<ScoreFunction.Smooth> feasibility(Target target, Function<Component, GaussianProcess> processOf) {
        return bounded.stream()
                .<ScoreFunction.Smooth>map(limit -> {
                    List<Component> components = limit.belief.components();
                    return new LogSum(
                            components.stream()
                                    .<ScoreFunction.Smooth>map(
                                            component -> limit.chance(component, processOf.apply(component), target))
                                    .toList(),
                            components.stream().mapToDouble(Component::weight).toArray());
                })
                .reduce(ScoreFunction.Smooth::plus);
    }

    /** Returns the probability that all limits hold for each setting. */
    public double[] probabilities(Target target, List<double[]> settings) {
        return feasibility(target, Component::process)
                .map(log -> Arrays.stream(log.scores(settings))
                        .map(score -> Math.min(1, StrictMath.exp(score)))
                        .toArray())
                .orElseGet(() -> Vectors.filled(settings.size(), 1));
    }

    /** Returns the logarithm of the probability that a trial at a point succeeds; nothing if the history has no failures. */
    public Optional<ScoreFunction.Smooth> success() {
        return success.stream()
                .findFirst()
                .map(marks -> new Chance(
                        marks.process(), points, marks.warp().apply(0.5), Double.POSITIVE_INFINITY, marks.noise()));
    }

    /** Returns a mean in model units, lowered steeply where the limits hold with less than some probability or trials fail. */
    public ScoreFunction.Smooth guard(ScoreFunction.Smooth mean, Target target, double probability) {
        ScoreFunction.Smooth kept = feasibility(target, Component::process)
                .map(log -> mean.plus(shortfall(log, probability)))
                .orElse(mean);
        return success()
                .filter(log -> target instanceof Target.Pointwise)
                .map(log -> kept.plus(shortfall(log, LIKELY)))
                .orElse(kept);
    }

    /** Returns whether the means alone, which need no solve, keep all limits at each setting and expect a result at its point. */
    boolean[] plausible(Target target, List<double[]> candidates) {
        boolean[] holds = new boolean[candidates.size()];
        Arrays.fill(holds, true);
        for (Bounded limit : bounded) {
            Warp warp = limit.belief.components().get(0).warp();
            double[] means = target.mean(limit.belief.mean(false))
                    .scores(candidates.stream().map(target::setting).toList());
            for (int j = 0; j < holds.length; j++) {
                double value = warp.invert(means[j]);
                holds[j] &= value >= limit.low && value <= limit.high;
            }
        }
        for (Component marks : success) {
            double[] means = marks.process().mean().scores(candidates);
            for (int j = 0; j < holds.length; j++) {
                holds[j] &= means[j] >= marks.warp().apply(0.5);
            }
        }
        return holds;
    }

    /** Returns the {@link #plausible} points, or all of them if none is. */
    List<double[]> plausibleOf(Target target, List<double[]> candidates) {
        boolean[] holds = plausible(target, candidates);
        List<double[]> kept = IntStream.range(0, holds.length)
                .filter(i -> holds[i])
                .mapToObj(candidates::get)
                .toList();
        return kept.isEmpty() ? candidates : kept;
    }

    /** The second logarithm keeps hopeless settings in order without swamping a search's other terms. */
    private static ScoreFunction.Smooth shortfall(ScoreFunction.Smooth log, double probability) {
        double wanted = StrictMath.log(probability);
        return log.then(
                score -> -STEEPNESS * StrictMath.log1p(Math.max(0, wanted - score)),
                score -> score < wanted ? STEEPNESS / (1 + wanted - score) : 0);
    }
}
