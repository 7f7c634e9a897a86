package dev.preheat.internal.gp;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Resource;

/** A process at the few points of one gradient step: their moments on the host, and the way back to the features.
 * Close it before the process changes. */
public interface Probe extends Resource {
    Marginals marginals();

    /** Returns the covariance with each anchor, point after point. It is empty if there are no anchors. */
    double[] covariances();

    /**
     * Returns the gradient of each point's score, point after point, from its derivatives by the moments. Call it at
     * most once.
     */
    double[] gradient(double[] byMean, double[] byVariance, double[] byCovariance);
}
