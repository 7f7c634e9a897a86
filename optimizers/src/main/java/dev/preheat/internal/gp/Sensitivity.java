package dev.preheat.internal.gp;

import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * The derivatives of one score for each point by that point's moments. A process differentiates in reverse mode: it
 * passes such derivatives on to the processes that it is built from.
 *
 * @param mean by its mean
 * @param variance by its variance
 * @param covariances by its covariances with fixed functionals
 */
public record Sensitivity(double[] mean, double[] variance, List<Link> covariances) {
    /** The derivatives are {@code factor} times {@code weights}: a row for each of {@code fixed}, a column for each point. */
    public record Link(Moments fixed, Matrix weights, double factor) {}

    /** Returns the derivatives by the moments of a part, whose mean and covariance count with these factors. */
    public Sensitivity ofPart(int part, double meanFactor, double covarianceFactor) {
        List<Link> links = new ArrayList<>();
        covariances.forEach(link ->
                links.add(new Link(link.fixed.parts().get(part), link.weights, link.factor * covarianceFactor)));
        return new Sensitivity(Vectors.times(meanFactor, mean), Vectors.times(covarianceFactor, variance), links);
    }

    /** Returns the derivative by the points' columns C, where the covariance has the term {@code sign} · CᵀC. */
    Matrix byColumns(Moments points, double sign) {
        try (Scope scope = new Scope()) {
            Matrix adjoint = scope.own(points.kept().copy());
            adjoint.scaleColumns(Vectors.times(2 * sign, variance));
            covariances.forEach(link ->
                    adjoint.addProduct(sign * link.factor, link.fixed.kept(), Op.PLAIN, link.weights, Op.PLAIN));
            return scope.release(adjoint);
        }
    }
}
