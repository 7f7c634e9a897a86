package dev.preheat.internal.surrogate;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.ExactResults;
import dev.preheat.internal.gp.FeatureProcess;
import dev.preheat.internal.gp.Features;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.ProcessSum;
import dev.preheat.internal.gp.Warp;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Recomputing;
import dev.preheat.internal.model.Surrogate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes any model honest about results that claim to be exact yet disagree at one point. The model sees them as noisy, so
 * exact neighbours may still pin it to one of them. Each therefore gets a narrow bump of unknown height, which lets the
 * belief there settle near their average, with a doubt of their spread.
 */
public final class Conflicts extends Recomputing {
    /** A bump's lengthscale, as a share of each range. */
    private static final double WIDTH = 0.01;

    /** A bump's sd, in sds of its result. */
    private static final double HEIGHT = 2;

    private final Surrogate model;

    /** Takes over a model. */
    public Conflicts(Surrogate model) {
        this.model = model;
    }

    @Override
    protected Belief infer(Samples results) {
        Samples reconciled = ExactResults.reconciled(results);
        int[] rows = IntStream.range(0, results.size())
                .filter(i -> results.variances()[i] == 0 && reconciled.variances()[i] > 0)
                .toArray();
        return rows.length == 0
                ? model.given(results)
                : model.given(reconciled).map(part -> withBumps(part, reconciled.select(rows)));
    }

    @Override
    public void close() {
        super.close();
        model.close();
    }

    private Component withBumps(Component part, Samples conflicting) {
        Engine engine = part.process().engine();
        Warp warp = part.warp();
        int dimension = conflicting.dimension();
        Covariance narrow = Covariance.of(Kernel.RBF, 1, Vectors.filled(dimension, WIDTH));
        double[] noises = new double[conflicting.size()];
        List<MeanFunction> bumps = new ArrayList<>(List.of(MeanFunction.constant(engine, 0)));
        for (int i = 0; i < noises.length; i++) {
            double sd = Math.sqrt(conflicting.variances()[i])
                    * warp.slope(conflicting.values()[i]);
            noises[i] = sd * sd;
            MeanFunction.Term bump = new MeanFunction.Term(
                    InputWarp.identity(dimension), narrow, Inputs.of(dimension, conflicting.point(i)), new double[] {
                        HEIGHT * sd
                    });
            bumps.add(new MeanFunction(engine, 0, List.of(bump), List.of()));
        }
        Posterior both = own(Posterior.of(
                ProcessSum.of(part.process(), new FeatureProcess(engine, Features.of(bumps))),
                conflicting.points(),
                Arrays.stream(conflicting.values()).map(warp::apply).toArray(),
                noises));
        return new Component(
                part.weight(), both, warp, part.noise(), part.roughness(), part.tilt(), part.leaveOneOut());
    }
}
