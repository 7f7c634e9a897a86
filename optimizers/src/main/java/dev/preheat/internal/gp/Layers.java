package dev.preheat.internal.gp;

import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.internal.PosteriorSlopes;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link KernelProcess} under any number of {@link Posterior}s: the form that an engine differentiates in one call. */
record Layers(KernelProcess base, List<PosteriorSlopes.Layer> layers) {
    /** Returns a process in this form, if it has it. */
    static Optional<Layers> of(GaussianProcess process) {
        if (process instanceof KernelProcess kernel) {
            PastPosterior past = kernel.past();
            return Optional.of(new Layers(kernel, past == null ? List.of() : List.of(past.layer())));
        }
        if (process instanceof Remembering remembering) {
            return of(remembering.process());
        }
        return process instanceof Posterior posterior ? posterior.layers() : Optional.empty();
    }

    /** Returns whether probes in this form can have these anchors. */
    static boolean serve(@Nullable Moments anchors) {
        return anchors == null || anchors.functionals().arePoints();
    }

    /** Returns these layers with one more, for observations at points whose moments under them are given. */
    Layers plus(Moments observed, Factor factor, Matrix whitened) {
        List<PosteriorSlopes.Layer> more = new ArrayList<>(layers);
        more.add(new PosteriorSlopes.Layer(solved(observed), factor, null, whitened));
        return new Layers(base, more);
    }

    /** Gets ready for probes against some points. There is at least one layer. */
    Prepared prepare(@Nullable Moments anchors) {
        return new Prepared(
                base, anchors, new PosteriorSlopes(base.engine(), layers, anchors == null ? null : solved(anchors)));
    }

    private PosteriorSlopes.Solved solved(Moments points) {
        List<Matrix> columns = new ArrayList<>();
        for (Moments level = points;
                level != null;
                level = level.parts().isEmpty() ? null : level.parts().get(0)) {
            if (level.columns() != null) {
                columns.add(0, level.columns());
            }
        }
        return new PosteriorSlopes.Solved(base.own(), points.functionals().inputs(base.warp()), columns);
    }

    /** Valid while the layers and the anchors are. */
    record Prepared(KernelProcess base, @Nullable Moments anchors, PosteriorSlopes slopes) implements Resource {
        Probe probe(List<double[]> points) {
            Inputs x = base.warp().apply(Vectors.flatten(points));
            return new Fused(base, x, slopes.at(x));
        }

        @Override
        public void close() {
            slopes.close();
        }
    }

    private record Fused(KernelProcess base, Inputs x, PosteriorSlopes.Pass pass) implements Probe {
        @Override
        public Marginals marginals() {
            double prior = base.own().varianceOf(0);
            return new Marginals(
                    Arrays.stream(pass.moments().products())
                            .map(gain -> base.constant() + gain)
                            .toArray(),
                    Arrays.stream(pass.moments().squares())
                            .map(explained -> Math.max(Moments.rounding(prior), prior - explained))
                            .toArray());
        }

        @Override
        public double[] covariances() {
            return pass.covariances();
        }

        @Override
        public double[] gradient(double[] byMean, double[] byVariance, double[] byCovariance) {
            return base.warp().pullBack(x, pass.gradient(byMean, byVariance, byCovariance));
        }

        @Override
        public void close() {
            pass.close();
        }
    }
}
