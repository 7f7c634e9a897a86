package dev.preheat.internal.gp;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.List;

/** A stationary kernel applied to {@link Functionals}. In every call, both they and the inputs are of task 0. */
public interface KernelIntegrals {

    /** Returns the prior covariance with some points: a row for each point, or a column if {@code op} transposes. */
    Matrix covariance(Engine engine, Covariance k, Inputs points, Op op);

    /** Returns each functional's prior variance. */
    double[] variances(Engine engine, Covariance k);

    /** Returns the gradient of Σᵢ Wᵢⱼ cov(functional i, point j) by each point j, point after point. */
    double[] gradient(Engine engine, Covariance k, Inputs points, Matrix weights);

    /** The values at some warped points. */
    record Points(Inputs inputs) implements KernelIntegrals {

        @Override
        public Matrix covariance(Engine engine, Covariance k, Inputs points, Op op) {
            return op == Op.PLAIN ? engine.assemble(k, points, inputs) : engine.assemble(k, inputs, points);
        }

        @Override
        public double[] variances(Engine engine, Covariance k) {
            return Vectors.filled(inputs.size(), k.varianceOf(0));
        }

        @Override
        public double[] gradient(Engine engine, Covariance k, Inputs points, Matrix weights) {
            Contraction contraction = engine.contract(k, inputs, points, weights);
            double[] gradient = contraction.sharedGradient();
            Vectors.addTo(gradient, 1, contraction.taskGradient());
            return gradient;
        }
    }

    /**
     * Averages over nodes.
     *
     * @param nodes for each node, one warped point of every functional
     */
    record Quadrature(List<Inputs> nodes) implements KernelIntegrals {
        @Override
        public Matrix covariance(Engine engine, Covariance k, Inputs points, Op op) {
            int size = nodes.get(0).size();
            try (Scope scope = new Scope()) {
                Matrix sum = scope.own(
                        op == Op.PLAIN ? engine.zeros(points.size(), size) : engine.zeros(size, points.size()));
                for (Inputs node : nodes) {
                    try (Matrix term = new Points(node).covariance(engine, k, points, op)) {
                        sum.add(1.0 / nodes.size(), term);
                    }
                }
                return scope.release(sum);
            }
        }

        /** The functionals are translations of each other, so the first one's variance is that of all. */
        @Override
        public double[] variances(Engine engine, Covariance k) {
            int dimension = nodes.get(0).dimension();
            Inputs first = Inputs.of(
                    dimension,
                    Vectors.flatten(nodes.stream()
                            .map(node -> Arrays.copyOf(node.coordinates(), dimension))
                            .toList()));
            try (Matrix among = engine.assemble(k, first, first)) {
                return Vectors.filled(nodes.get(0).size(), Vectors.sum(among.download()) / nodes.size() / nodes.size());
            }
        }

        @Override
        public double[] gradient(Engine engine, Covariance k, Inputs points, Matrix weights) {
            double[] gradient = new double[points.coordinates().length];
            nodes.forEach(node ->
                    Vectors.addTo(gradient, 1.0 / nodes.size(), new Points(node).gradient(engine, k, points, weights)));
            return gradient;
        }
    }
}
