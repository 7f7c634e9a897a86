package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.ProcessSum;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.base.ScoreScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The ranking-weighted ensemble: a sum of the {@link BaseModels} and a target model of the current results, with {@link
 * Weights} by ranking loss. That is one Gaussian process, with mean Σ wᵢμᵢ and covariance Σ wᵢ²Σᵢ.
 */
public final class Rgpe implements Surrogate {
    private record Weighted(Member member, double weight) {}

    private final Setup setup;
    private final BaseModels models;
    private final JointModel target;
    private @Nullable Belief belief;
    private Samples seen;

    /** Creates the model for a setup with at least one past task. */
    public Rgpe(Setup setup) {
        this.setup = setup;
        models = new BaseModels(setup);
        target = new JointModel(BaseModels.alone(setup), false);
        seen = Samples.empty(setup.domain().dimension());
    }

    @Override
    public Belief given(Samples results) {
        if (belief == null || !results.sameAs(seen)) {
            belief = weigh(results);
            seen = results;
        }
        return belief;
    }

    @Override
    public void close() {
        models.close();
        target.close();
    }

    private Belief weigh(Samples results) {
        Samples ranked = Weights.ranked(results);
        SortedMap<Integer, Member> contenders = models.contenders(ranked);
        Hyperparameters hyper = target.hyperparameters(results);
        // With no pair to rank, the base models share the weight.
        double[] shares = Vectors.filled(contenders.size(), 1.0 / contenders.size());
        if (results.size() >= 2) {
            UniformRandomProvider random = setup.random("ranking", results.size());
            List<int[]> losses = new ArrayList<>();
            contenders.values().forEach(member -> losses.add(Weights.baseLosses(member.posterior(), ranked, random)));
            shares = Weights.of(losses, Weights.targetLosses(setup.engine(), hyper, ranked, random), random);
        }
        double[] weights = new double[setup.pastCount()];
        List<Weighted> base = new ArrayList<>();
        for (Map.Entry<Integer, Member> contender : contenders.entrySet()) {
            weights[contender.getKey()] = shares[base.size()];
            base.add(new Weighted(contender.getValue(), shares[base.size()]));
        }
        Member own = new Member(target.posterior(results), hyper.output(), OutputWarp.standardizing(results.values()));
        Weighted current = new Weighted(own, results.size() >= 2 ? 1 - Vectors.sum(shares) : 0);
        GaussianProcess ensemble = sum(Stream.concat(base.stream(), Stream.of(current)));
        double noise = target.given(results).components().get(0).noise() * own.stretch() * own.stretch();
        Component only = new Component(
                1, ensemble, units(base, own, ensemble, results), noise, 0, () -> leaveOneOut(base, current, results));
        return Belief.of(List.of(only), results, weights::clone);
    }

    private static ProcessSum sum(Stream<Weighted> members) {
        List<Weighted> counted = members.filter(part -> part.weight > 0).toList();
        return new ProcessSum(
                counted.stream()
                        .mapToDouble(part -> part.weight * part.member.shift())
                        .sum(),
                counted.stream()
                        .map(part ->
                                ProcessSum.Part.times(part.weight * part.member.stretch(), part.member.posterior()))
                        .toList());
    }

    /** Leaves each result out of the target model. The weights and the units stay as they are. */
    private Marginals leaveOneOut(List<Weighted> base, Weighted current, Samples results) {
        Member member = current.member;
        Marginals own = member.posterior().leaveOneOut();
        Marginals sum = sum(base.stream()).marginals(results.points());
        double factor = current.weight * member.stretch();
        Arrays.setAll(sum.means(), i -> sum.means()[i] + current.weight * member.shift() + factor * own.means()[i]);
        Vectors.addTo(sum.variances(), factor * factor, own.variances());
        // The target's belief includes the noise, but the ensemble scaled that down along with the rest.
        Vectors.addTo(
                sum.variances(),
                member.stretch() * member.stretch() - factor * factor,
                target.hyperparameters(results).noises(results));
        return sum;
    }

    /**
     * Returns the map from the objective's units to the ensemble's. The results set its scale, or the past tasks do until
     * the results differ. Its offset makes the ensemble right on average at the results, wherever they were taken.
     */
    private static OutputWarp units(List<Weighted> base, Member own, GaussianProcess ensemble, Samples results) {
        double centre = 0;
        double scale = 0;
        for (Weighted part : base) {
            centre += part.weight * part.member.standard().centre();
            scale += part.weight * part.member.standard().scale();
        }
        scale = scale > 0 && ScoreScale.isFlat(results.values())
                ? scale
                : own.standard().scale();
        if (results.size() > 0) {
            centre = own.standard().centre()
                    - scale * Vectors.sum(ensemble.mean().scores(results.points())) / results.size();
        }
        return OutputWarp.linear(centre, scale);
    }
}
