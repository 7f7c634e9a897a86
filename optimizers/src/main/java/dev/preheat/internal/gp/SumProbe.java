package dev.preheat.internal.gp;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A probe of a {@link ProcessSum}. Each part probes in its own way, on its own engine, and the host adds them up. */
record SumProbe(ProcessSum sum, List<Probe> parts, Marginals marginals, double[] covariances) implements Probe {
    static SumProbe of(ProcessSum sum, List<double[]> points, @Nullable Moments anchors) {
        int q = points.size();
        Marginals marginals = new Marginals(Vectors.filled(q, sum.constant()), new double[q]);
        double[] covariances = new double[anchors == null ? 0 : anchors.size() * q];
        List<Probe> probes = new ArrayList<>();
        try (Scope scope = new Scope()) {
            for (ProcessSum.Part part : sum.parts()) {
                Moments own = anchors == null ? null : anchors.parts().get(probes.size());
                Probe probe = scope.own(part.process().probe(points, own));
                probes.add(probe);
                Vectors.addTo(
                        marginals.means(), part.meanFactor(), probe.marginals().means());
                Vectors.addTo(
                        marginals.variances(),
                        part.covarianceFactor(),
                        probe.marginals().variances());
                Vectors.addTo(covariances, part.covarianceFactor(), probe.covariances());
            }
            scope.releaseAll();
        }
        return new SumProbe(sum, probes, marginals, covariances);
    }

    @Override
    public double[] gradient(double[] byMean, double[] byVariance, double[] byCovariance) {
        return gradient(byMean, byVariance, byCovariance, new double[parts.size()][byMean.length]);
    }

    /** As {@link Probe#gradient}, for a score that also has derivatives by each part's own means. */
    double[] gradient(double[] byMean, double[] byVariance, double[] byCovariance, double[][] byMeans) {
        double[] total = new double[0];
        for (int p = 0; p < parts.size(); p++) {
            ProcessSum.Part part = sum.parts().get(p);
            double[] byOwnMean = Vectors.times(part.meanFactor(), byMean);
            Vectors.addTo(byOwnMean, 1, byMeans[p]);
            double[] own = parts.get(p)
                    .gradient(
                            byOwnMean,
                            Vectors.times(part.covarianceFactor(), byVariance),
                            Vectors.times(part.covarianceFactor(), byCovariance));
            if (p > 0) {
                Vectors.addTo(own, 1, total);
            }
            total = own;
        }
        return total;
    }

    @Override
    public void close() {
        parts.forEach(Probe::close);
    }
}
