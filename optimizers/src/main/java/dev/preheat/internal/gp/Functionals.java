package dev.preheat.internal.gp;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Vectors;

/**
 * Weighted averages of the current task's objective, each with weights that sum to 1: its values at points, or its
 * expectations over a random input. In every call, both the functionals and the inputs are of task 0.
 */
public interface Functionals {
    int size();

    /** Returns the prior covariance with some points: a row for each point, or a column if {@code op} transposes. */
    Matrix covariance(Engine engine, Covariance k, Inputs points, Op op);

    /** Returns each functional's prior variance. */
    double[] variances(Covariance k);

    /** Returns the gradient of Σᵢ Wᵢⱼ cov(functional i, point j) by each point j, point after point. */
    double[] gradient(Engine engine, Covariance k, Inputs points, Matrix weights);

    /** The values at some warped points. */
    record Points(Inputs inputs) implements Functionals {
        @Override
        public int size() {
            return inputs.size();
        }

        @Override
        public Matrix covariance(Engine engine, Covariance k, Inputs points, Op op) {
            return op == Op.PLAIN ? engine.assemble(k, points, inputs) : engine.assemble(k, inputs, points);
        }

        @Override
        public double[] variances(Covariance k) {
            return Vectors.filled(size(), k.varianceOf(0));
        }

        @Override
        public double[] gradient(Engine engine, Covariance k, Inputs points, Matrix weights) {
            Contraction contraction = engine.contract(k, inputs, points, weights);
            double[] gradient = contraction.sharedGradient();
            Vectors.addTo(gradient, 1, contraction.taskGradient());
            return gradient;
        }
    }
}
