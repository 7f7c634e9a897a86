package dev.preheat.engine.internal;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import java.util.ArrayList;
import java.util.List;

/**
 * A function Σₜ Σᵢ wₜᵢ kₜ(aₜᵢ, x) at some points x of task 0: any posterior mean, or a sum of many. It takes a device one
 * launch and one wait, whatever the number of terms.
 *
 * @param gradients by the points, point after point; empty unless asked for
 */
public record KernelSums(double[] values, double[] gradients) {
    /** Σᵢ weights[i] · k(points[i], x). */
    public record Term(Covariance k, Inputs points, double[] weights) {
        /** Checks the shapes. */
        public Term {
            Shapes.same("number of weights", weights.length, points.size());
            Shapes.requireTaskZero(k, points);
        }
    }

    /** Evaluates one or more terms. */
    public static KernelSums at(Engine engine, List<Term> terms, Inputs x, boolean withGradients) {
        Shapes.requireTaskZero(terms.get(0).k, x);
        double[] all =
                new double[terms.stream().mapToInt(term -> term.weights.length).sum()];
        Backend backend = Handles.get().backend(engine);
        try (Backend.Dense weights = backend.allocate(all.length, 1)) {
            List<Backend.Term> windows = new ArrayList<>();
            int row = 0;
            for (Term term : terms) {
                Shapes.same("dimension of a term", term.points.dimension(), x.dimension());
                System.arraycopy(term.weights, 0, all, row, term.weights.length);
                windows.add(new Backend.Term(term.k, term.points, weights.window(row, 0, term.weights.length, 1)));
                row += term.weights.length;
            }
            weights.write(all);
            return backend.sums(windows, x, withGradients);
        }
    }
}
