package dev.preheat.internal.surrogate;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.FeatureProcess;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.ProcessSum;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Recomputing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A broad trend seen through much noise: a {@link Dome} and a smooth process, with no history. Nothing is fitted. A small
 * grid of priors is averaged by their likelihoods, so a few noisy results cannot talk it into believing every one of them,
 * as they can a fitted model. A variance that comes from a few replications is smallest just where they were lucky, so a
 * stated one counts as at least their median, and this model's own noise is added to it.
 */
public final class Trend extends Recomputing {
    /** The noise's share of the results' variance. */
    private static final double[] NOISES = {0.003, 0.05, 0.2, 0.6};

    /** The smooth process's variance, and its lengthscale over the root of the number of parameters. */
    private static final double[][] SHAPES = {{0.05, 0.3}, {1, 0.3}, {1, 0.15}};

    /** Components below this share of the heaviest one's weight are left out. */
    private static final double NEGLIGIBLE = 0.15;

    private final Setup setup;
    private final GaussianProcess dome;

    public Trend(Setup setup) {
        this.setup = setup;
        dome = new FeatureProcess(setup.engine(), Dome.of(setup.domain()));
    }

    @Override
    protected Belief infer(Samples told) {
        Samples results = told.withNoise(setup.options().noise());
        OutputWarp warp = OutputWarp.standardizing(results.values());
        double[] targets = Arrays.stream(results.values()).map(warp::apply).toArray();
        double[] stated = Arrays.stream(results.variances())
                .map(variance -> Double.isNaN(variance) ? 0 : Math.min(1e12, variance / warp.scale() / warp.scale()))
                .toArray();
        double usual = results.size() == 0 ? 0 : Ranks.quantile(stated, 0.5);
        Arrays.setAll(stated, i -> Math.max(usual, stated[i]));
        List<Posterior> all = new ArrayList<>();
        for (double[] shape : SHAPES) {
            for (double noise : NOISES) {
                double[] noises = Vectors.filled(stated.length, noise);
                Vectors.addTo(noises, 1, stated);
                all.add(own(Posterior.of(prior(shape[0], shape[1]), results.points(), targets, noises)));
            }
        }
        double[] evidences = all.stream().mapToDouble(Posterior::logEvidence).toArray();
        double least = Ranks.quantile(evidences, 1) + StrictMath.log(NEGLIGIBLE);
        double total = Vectors.logSum(
                Arrays.stream(evidences).filter(each -> each >= least).toArray());
        List<Component> components = new ArrayList<>();
        for (int i = 0; i < evidences.length; i++) {
            if (evidences[i] >= least) {
                components.add(Component.of(
                        StrictMath.exp(evidences[i] - total), all.get(i), warp, NOISES[i % NOISES.length] + usual));
            }
        }
        return Belief.of(components, results, () -> new double[0]);
    }

    private GaussianProcess prior(double variance, double reach) {
        int dimension = setup.domain().dimension();
        double[] lengthscales = Vectors.filled(
                dimension, reach * Math.sqrt(setup.domain().encoding().parameterCount()));
        return ProcessSum.of(
                new KernelProcess(
                        setup.engine(),
                        InputWarp.identity(dimension),
                        0,
                        Covariance.of(Kernel.RBF, variance, lengthscales),
                        null),
                dome);
    }
}
