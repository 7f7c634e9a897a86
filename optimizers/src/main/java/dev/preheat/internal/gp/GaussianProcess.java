package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian belief about a function of the features, in model units. Beliefs are built from a {@link KernelProcess} and
 * a {@link FeatureProcess}, added up by a {@link ProcessSum}, and conditioned by a {@link Posterior}, in any order.
 * Every operation takes a whole batch of points.
 */
public interface GaussianProcess {
    /** Bounds the matrices of one batch. */
    int CHUNK = 1024;

    Engine engine();

    /** Returns the moments of one or more functionals. The caller closes them. */
    Moments at(Functionals functionals);

    /** Returns the covariance between two sets of this process's moments, at least one of which is of points. */
    Matrix covariance(Moments rows, Moments columns);

    /** Returns the gradients by the features, point after point, of a score of the points' moments. */
    double[] gradient(Moments points, Sensitivity by);

    /** Returns the mean, which needs no solve. */
    MeanFunction mean();

    /** Returns x ↦ Σᵢ weights[i] · cov(point i, x). */
    MeanFunction covarianceWith(Moments points, double[] weights);

    /** Returns about how many operations the moments of one point take. */
    double cost();

    /** Returns the leading stationary kernel, if there is one. It tells how far a result reaches. */
    @Nullable
    Covariance kernel();

    /** Returns the moments of one or more points. The caller closes them. */
    default Moments at(List<double[]> points) {
        return at(Functionals.of(points));
    }

    /**
     * Looks at a few points for the sake of a gradient. The caller closes the probe.
     *
     * @param anchors this process's moments of what the score needs covariances with; null for none
     */
    default Probe probe(List<double[]> points, @Nullable Moments anchors) {
        return PlainProbe.of(this, points, anchors);
    }

    /** Returns the belief at any number of points. */
    default Marginals marginals(List<double[]> points) {
        List<double[]> variances = new ArrayList<>();
        double[] means = Vectors.inChunks(points, CHUNK, some -> {
            try (Moments moments = at(some)) {
                variances.add(moments.variances());
                return moments.means();
            }
        });
        return new Marginals(means, Vectors.flatten(variances));
    }
}
