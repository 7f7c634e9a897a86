package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.internal.ModelBatch;
import dev.preheat.engine.internal.ModelSum;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.BatchProcess;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.ProcessSum;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.JointModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The ranking-weighted ensemble: a sum of the {@link BaseModels} and a target model of the current results, with {@link
 * Weights} by ranking loss. That is one Gaussian process, with mean Σ wᵢμᵢ and covariance Σ wᵢ²Σᵢ.
 */
public final class Rgpe implements Surrogate {
    private record Weighted(Member member, int slot, double weight) {}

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
        SortedMap<Integer, BaseModels.Built> contenders = models.contenders(ranked);
        Hyperparameters hyper = target.hyperparameters(results);
        // With no pair to rank, the base models share the weight.
        double[] shares = Vectors.filled(contenders.size(), 1.0 / contenders.size());
        if (results.size() >= 2) {
            UniformRandomProvider random = setup.random("ranking", results.size());
            Engine host = setup.host().engine();
            int[] slots = contenders.values().stream()
                    .mapToInt(BaseModels.Built::slot)
                    .toArray();
            List<int[]> losses = new ArrayList<>();
            for (ModelBatch.Joint joint :
                    models.batch().beliefs(slots, Inputs.of(ranked.dimension(), ranked.coordinates()))) {
                losses.add(Weights.baseLosses(host, joint, ranked, random));
            }
            shares = Weights.of(losses, Weights.targetLosses(host, hyper, ranked, random), random);
        }
        double[] weights = new double[setup.pastCount()];
        List<Weighted> base = new ArrayList<>();
        for (Map.Entry<Integer, BaseModels.Built> contender : contenders.entrySet()) {
            weights[contender.getKey()] = shares[base.size()];
            base.add(new Weighted(
                    contender.getValue().member(), contender.getValue().slot(), shares[base.size()]));
        }
        base.removeIf(part -> !(part.weight > 0));
        Member own = new Member(hyper, OutputWarp.standardizing(results.values()));
        double share = results.size() >= 2 ? Math.max(0, 1 - Vectors.sum(shares)) : 0;
        List<ProcessSum.Part> parts = new ArrayList<>();
        if (!base.isEmpty()) {
            parts.add(ProcessSum.Part.times(1, sum(base)));
        }
        if (share > 0) {
            parts.add(ProcessSum.Part.times(share * own.stretch(), target.posterior(results)));
        }
        GaussianProcess ensemble = new ProcessSum(share * own.shift(), parts);
        double noise = target.given(results).components().get(0).noise() * own.stretch() * own.stretch();
        Component only = new Component(
                1,
                ensemble,
                units(base, own, ensemble, results),
                noise,
                0,
                () -> leaveOneOut(base, own, share, results));
        return Belief.of(List.of(only), results, weights::clone);
    }

    /** Returns the sum of one or more base models, in standard units. */
    private GaussianProcess sum(List<Weighted> base) {
        double[] factors = base.stream()
                .mapToDouble(part -> part.weight * part.member.stretch())
                .toArray();
        double constant = base.stream()
                .mapToDouble(part -> part.weight
                        * (part.member.shift()
                                + part.member.stretch() * part.member.hyper().mean()))
                .sum();
        ModelSum sum = models.batch().sum(base.stream().mapToInt(Weighted::slot).toArray(), factors);
        return new BatchProcess(sum, constant, base.get(0).member.hyper().covariance(0));
    }

    /** Leaves each result out of the target model, which has that weight. The weights and the units stay as they are. */
    private Marginals leaveOneOut(List<Weighted> base, Member member, double weight, Samples results) {
        Marginals own = target.posterior(results).leaveOneOut();
        Marginals sum = base.isEmpty()
                ? new Marginals(new double[results.size()], new double[results.size()])
                : sum(base).marginals(results.points());
        double factor = weight * member.stretch();
        Arrays.setAll(sum.means(), i -> sum.means()[i] + weight * member.shift() + factor * own.means()[i]);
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
        scale = scale > 0 && Ranks.allTie(results.values())
                ? scale
                : own.standard().scale();
        if (results.size() > 0) {
            centre = own.standard().centre()
                    - scale * Vectors.sum(ensemble.mean().scores(results.points())) / results.size();
        }
        return OutputWarp.linear(centre, scale);
    }
}
