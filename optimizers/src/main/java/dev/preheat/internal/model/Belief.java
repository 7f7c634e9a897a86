package dev.preheat.internal.model;

import dev.preheat.engine.Engine;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.Mixture;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.ProcessSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Surrogate} believes of an outcome: a mixture of Gaussian components, each in its own units. They are
 * compared along their warps' tangents at one good value, since that is where the optimum is decided.
 *
 * @param components with weights that sum to 1, heaviest first; each costs time, so negligible ones should be left out
 * @param reference that good value
 * @param trust each past task's share in the predictions; the shares sum to at most 1
 * @param anchors points that every search should start from, besides the best results of all tasks
 * @param penalty taken from the mean of a point that might be recommended, in the values' units; it must be finite
 * @param basins where else the optimum may lie, whatever the components say
 */
public record Belief(
        List<Component> components,
        double reference,
        Supplier<double[]> trust,
        List<double[]> anchors,
        Optional<ScoreFunction.Smooth> penalty,
        Basins basins) {
    public Belief {
        components = components.stream()
                .sorted(Comparator.comparingDouble(component -> -component.weight()))
                .toList();
    }

    /** Returns a belief with no anchors and no penalty, whose reference is the best result. */
    public static Belief of(List<Component> components, Samples results, Supplier<double[]> trust) {
        double reference = results.size() > 0
                ? Ranks.quantile(results.values(), 1)
                : components.get(0).warp().invert(1);
        return new Belief(components, reference, trust, List.of(), Optional.empty(), Basins.NONE);
    }

    /** Returns the mixture of some beliefs about the same results. The weights are above zero. */
    public static Belief mixture(List<Belief> beliefs, double[] weights) {
        double[] shares = Vectors.times(1 / Vectors.sum(weights), weights);
        List<Component> components = new ArrayList<>();
        List<double[]> anchors = new ArrayList<>();
        List<ScoreFunction.Smooth> penalties = new ArrayList<>();
        for (int b : Ranks.top(shares, shares.length)) {
            Belief belief = beliefs.get(b);
            belief.components.forEach(part -> components.add(part.weighted(shares[b] * part.weight())));
            anchors.addAll(belief.anchors);
            double share = shares[b];
            belief.penalty.ifPresent(penalty -> penalties.add(penalty.times(share)));
        }
        Supplier<double[]> trust = () -> {
            List<double[]> each =
                    beliefs.stream().map(belief -> belief.trust.get()).toList();
            double[] sum =
                    new double[each.stream().mapToInt(own -> own.length).max().orElseThrow()];
            for (int b = 0; b < shares.length; b++) {
                Vectors.addTo(sum, shares[b], Arrays.copyOf(each.get(b), sum.length));
            }
            return sum;
        };
        return new Belief(
                components,
                beliefs.get(Ranks.argmax(shares)).reference,
                trust,
                anchors,
                penalties.stream().reduce(ScoreFunction.Smooth::plus),
                Basins.NONE);
    }

    /** Returns this belief with each component changed. */
    public Belief map(UnaryOperator<Component> change) {
        return new Belief(components.stream().map(change).toList(), reference, trust, anchors, penalty, basins);
    }

    /** Returns this belief with anchors and a penalty. */
    public Belief guided(List<double[]> points, ScoreFunction.@Nullable Smooth onAnswer) {
        return new Belief(components, reference, trust, points, Optional.ofNullable(onAnswer), basins);
    }

    /** Returns this belief with some basins. */
    public Belief among(Basins past) {
        return new Belief(components, reference, trust, anchors, penalty, past);
    }

    /** Returns this belief with its components compared at another value. */
    public Belief around(double value) {
        return new Belief(components, value, trust, anchors, penalty, basins);
    }

    /** Returns how many units of the heaviest component one unit of this one is worth. */
    public double unit(Component component) {
        return components.get(0).warp().slope(reference) / component.warp().slope(reference);
    }

    /** Returns the mean of {@link #gaussian}, less the penalty if it is {@code forAnswer}. */
    public MeanFunction mean(boolean forAnswer) {
        Engine engine = components.get(0).process().engine();
        MeanFunction mean = MeanFunction.constant(engine, 0);
        for (Component component : components) {
            mean = mean.plus(component.weight(), aligned(component).mean());
        }
        return forAnswer && penalty.isPresent()
                ? mean.plus(-components.get(0).warp().slope(reference), MeanFunction.of(engine, penalty.get()))
                : mean;
    }

    /**
     * Returns the one Gaussian with the mixture's mean and covariance, in the heaviest component's units. The spread of
     * the components' means is part of it, so a trial has value for telling them apart.
     */
    public Component gaussian() {
        Component first = components.get(0);
        if (components.size() == 1) {
            return first;
        }
        double noise = 0;
        double roughness = 0;
        double tilt = 0;
        for (Component component : components) {
            noise += component.weight() * unit(component) * unit(component) * component.noise();
            roughness += component.weight() * unit(component) * unit(component) * component.roughness();
            tilt += component.weight() * component.tilt() / unit(component);
        }
        double[] weights = components.stream().mapToDouble(Component::weight).toArray();
        Mixture mixture = Mixture.of(components.stream().map(this::aligned).toList(), weights);
        return new Component(1, mixture, first.warp(), noise, roughness, tilt, first.leaveOneOut());
    }

    /** Returns the moments of the noise-free outcome, in the values' units. */
    public Marginals predict(List<double[]> points) {
        return inValues(component -> component.process().marginals(points));
    }

    /** As {@link #predict(List)}, for a few functionals. */
    public Marginals predict(Functionals functionals) {
        return inValues(component -> {
            try (Moments moments = component.process().at(functionals)) {
                return moments.marginals();
            }
        });
    }

    /** As {@link #predict(List)}, from the moments of {@link #gaussian}. */
    public Marginals predict(Moments gaussian) {
        return inValues(component -> components.size() == 1
                ? gaussian.marginals()
                : gaussian.parts()
                        .get(components.indexOf(component))
                        .parts()
                        .get(0)
                        .marginals());
    }

    /** Returns the moments of each result given the others, with the weights as they are. There are at least two. */
    public Marginals leaveOneOut() {
        return inValues(component -> component.leaveOneOut().get());
    }

    /** Returns a component's process in the heaviest one's units. */
    private GaussianProcess aligned(Component component) {
        double unit = unit(component);
        double shift = components.get(0).warp().apply(reference)
                - unit * component.warp().apply(reference);
        return new ProcessSum(shift, List.of(ProcessSum.Part.times(unit, component.process())));
    }

    private Marginals inValues(Function<Component, Marginals> beliefOf) {
        List<Marginals> beliefs = components.stream()
                .map(component -> component.warp().invert(beliefOf.apply(component)))
                .toList();
        double[] means = new double[beliefs.get(0).means().length];
        double[] variances = new double[means.length];
        for (int c = 0; c < beliefs.size(); c++) {
            Vectors.addTo(means, components.get(c).weight(), beliefs.get(c).means());
        }
        for (int c = 0; c < beliefs.size(); c++) {
            for (int j = 0; j < means.length; j++) {
                double apart = beliefs.get(c).means()[j] - means[j];
                variances[j] += components.get(c).weight() * (beliefs.get(c).variances()[j] + apart * apart);
            }
        }
        return new Marginals(means, variances);
    }
}
