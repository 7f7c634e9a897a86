package dev.preheat.internal.gp;

import dev.preheat.engine.Matrix;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Scope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A probe of any process, by its ordinary operations. */
record PlainProbe(
        GaussianProcess process, Moments at, @Nullable Moments anchors, double[] covariances) implements Probe {
    static Probe of(GaussianProcess process, List<double[]> points, @Nullable Moments anchors) {
        try (Scope kept = new Scope();
                Scope scope = new Scope()) {
            Moments at = kept.own(process.at(points));
            double[] covariances = anchors == null
                    ? new double[0]
                    : scope.own(process.covariance(anchors, at)).download();
            kept.releaseAll();
            return new PlainProbe(process, at, anchors, covariances);
        }
    }

    @Override
    public Marginals marginals() {
        return at.marginals();
    }

    @Override
    public double[] gradient(double[] byMean, double[] byVariance, double[] byCovariance) {
        if (anchors == null) {
            return process.gradient(at, new Sensitivity(byMean, byVariance, List.of()));
        }
        try (Matrix weights = process.engine().upload(anchors.size(), at.size(), byCovariance)) {
            return process.gradient(
                    at, new Sensitivity(byMean, byVariance, List.of(new Sensitivity.Link(anchors, weights, 1))));
        }
    }

    @Override
    public void close() {
        at.close();
    }
}
