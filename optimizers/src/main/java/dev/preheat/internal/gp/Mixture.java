package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one Gaussian with the mean and covariance of a mixture of processes. With weights wᵢ and means μᵢ, the covariance
 * is the weighted average of theirs plus Σᵢ wᵢ dᵢ(x) dᵢ(x′), where dᵢ = μᵢ − Σₖ wₖ μₖ. The d are read off the parts'
 * moments, so no mean is evaluated twice. Since Σᵢ wᵢ dᵢ = 0, a derivative by dᵢ is also the derivative by μᵢ.
 *
 * @param within the parts, each with its weight as both factors
 */
public record Mixture(ProcessSum within) implements GaussianProcess {
    /** Returns the mixture with some weights that sum to 1. */
    public static Mixture of(List<GaussianProcess> processes, double[] weights) {
        return new Mixture(new ProcessSum(
                0,
                IntStream.range(0, weights.length)
                        .mapToObj(i -> new ProcessSum.Part(processes.get(i), weights[i], weights[i]))
                        .toList()));
    }

    @Override
    public Engine engine() {
        return within.engine();
    }

    @Override
    public Moments at(Functionals functionals) {
        Moments moments = within.at(functionals);
        addSquares(apart(moments), moments.variances());
        return moments;
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        double[][] weighted = apart(columns);
        for (int i = 0; i < weighted.length; i++) {
            weighted[i] = Vectors.times(weight(i), weighted[i]);
        }
        try (Scope scope = new Scope();
                Matrix left = upload(apart(rows));
                Matrix right = upload(weighted)) {
            Matrix covariance = scope.own(within.covariance(rows, columns));
            covariance.addProduct(1, left, Op.PLAIN, right, Op.TRANSPOSED);
            return scope.release(covariance);
        }
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        double[][] byMeans = byOwnSpread(apart(points), by.variance());
        for (Sensitivity.Link link : by.covariances()) {
            addByCovariances(
                    byMeans, link.factor(), apart(link.fixed()), link.weights().download());
        }
        return within.gradient(points, by, byMeans);
    }

    @Override
    public Probe probe(List<double[]> points, @Nullable Moments anchors) {
        SumProbe sum = SumProbe.of(within, points, anchors);
        double[][] own = apart(sum.parts().stream().map(Probe::marginals).toList(), sum.marginals());
        double[][] fixed = anchors == null ? new double[own.length][0] : apart(anchors);
        addSquares(own, sum.marginals().variances());
        for (int i = 0; i < own.length; i++) {
            int at = 0;
            for (double here : own[i]) {
                for (double there : fixed[i]) {
                    sum.covariances()[at++] += weight(i) * here * there;
                }
            }
        }
        return new Probe() {
            @Override
            public Marginals marginals() {
                return sum.marginals();
            }

            @Override
            public double[] covariances() {
                return sum.covariances();
            }

            @Override
            public double[] gradient(double[] byMean, double[] byVariance, double[] byCovariance) {
                double[][] byMeans = byOwnSpread(own, byVariance);
                addByCovariances(byMeans, 1, fixed, byCovariance);
                return sum.gradient(byMean, byVariance, byCovariance, byMeans);
            }

            @Override
            public void close() {
                sum.close();
            }
        };
    }

    @Override
    public MeanFunction mean() {
        return within.mean();
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        MeanFunction sum = within.covarianceWith(points, weights);
        double[][] apart = apart(points);
        for (int i = 0; i < apart.length; i++) {
            sum = sum.plus(
                    weight(i) * Vectors.dot(apart[i], weights),
                    within.parts().get(i).process().mean());
        }
        return sum;
    }

    @Override
    public double cost() {
        return within.cost();
    }

    @Override
    public @Nullable Covariance kernel() {
        return within.kernel();
    }

    private double weight(int part) {
        return within.parts().get(part).meanFactor();
    }

    private static double[][] apart(Moments moments) {
        return apart(moments.parts().stream().map(Moments::marginals).toList(), moments.marginals());
    }

    /** Returns dᵢ at some points, for each part i. */
    private static double[][] apart(List<Marginals> parts, Marginals whole) {
        return parts.stream()
                .map(part -> Vectors.difference(part.means(), whole.means()))
                .toArray(double[][]::new);
    }

    private Matrix upload(double[][] columns) {
        return engine().upload(columns[0].length, columns.length, Vectors.flatten(List.of(columns)));
    }

    private void addSquares(double[][] apart, double[] variances) {
        for (int i = 0; i < apart.length; i++) {
            for (int j = 0; j < variances.length; j++) {
                variances[j] += weight(i) * apart[i][j] * apart[i][j];
            }
        }
    }

    /** Returns the derivatives by each part's means that come through the points' own variances. */
    private double[][] byOwnSpread(double[][] apart, double[] byVariance) {
        double[][] byMeans = new double[apart.length][byVariance.length];
        for (int i = 0; i < apart.length; i++) {
            for (int j = 0; j < byVariance.length; j++) {
                byMeans[i][j] = 2 * weight(i) * apart[i][j] * byVariance[j];
            }
        }
        return byMeans;
    }

    /** Adds those that come through the covariances with fixed functionals, given point after point. */
    private void addByCovariances(double[][] byMeans, double factor, double[][] fixed, double[] byCovariance) {
        for (int i = 0; i < byMeans.length; i++) {
            for (int j = 0, at = 0; j < byMeans[i].length; j++) {
                for (double there : fixed[i]) {
                    byMeans[i][j] += factor * weight(i) * there * byCovariance[at++];
                }
            }
        }
    }
}
