package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * A posterior mean in model units, as a constant plus weighted kernels. It needs no solve, so it is cheap to evaluate
 * at many points, and it holds no engine memory.
 */
public record MeanFunction(Engine engine, InputWarp warp, double constant, List<Term> terms)
        implements ScoreFunction.Smooth {
    /** Bounds the covariance matrix of one chunk of points to 16 MB. */
    private static final int CHUNK_ENTRIES = 2_000_000;

    /** Σᵢ weights[i] · k(support[i], x), at warped x. */
    public record Term(Covariance covariance, Inputs support, double[] weights) {}

    @Override
    public double[] scores(List<double[]> points) {
        int widest = terms.stream().mapToInt(term -> term.weights.length).max().orElse(1);
        int chunk = Math.max(16, CHUNK_ENTRIES / widest);
        List<double[]> parts = new ArrayList<>();
        for (int from = 0; from < points.size(); from += chunk) {
            List<double[]> some = points.subList(from, Math.min(points.size(), from + chunk));
            parts.add(of(new Functionals.Points(warp.apply(Vectors.flatten(some)))));
        }
        return Vectors.flatten(parts);
    }

    /** Returns the mean of each functional. */
    public double[] of(Functionals functionals) {
        double[] means = Vectors.filled(functionals.size(), constant);
        for (Term term : terms) {
            try (Matrix cross = functionals.covariance(engine, term.covariance, term.support, Op.PLAIN);
                    Matrix weights = engine.upload(term.weights.length, 1, term.weights);
                    Matrix product = engine.multiply(cross, Op.TRANSPOSED, weights, Op.PLAIN)) {
                Vectors.addTo(means, 1, product.download());
            }
        }
        return means;
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        Inputs x = warp.apply(Vectors.flatten(points));
        double[] means = Vectors.filled(x.size(), constant);
        double[] gradients = new double[x.coordinates().length];
        for (Term term : terms) {
            try (Scope scope = new Scope()) {
                Matrix weights = scope.own(engine.upload(term.weights.length, 1, term.weights));
                var sums =
                        engine.contract(term.covariance, term.support, x, scope.own(weights.select(new int[x.size()])));
                Vectors.addTo(means, 1, sums.shared());
                Vectors.addTo(means, 1, sums.task());
                Vectors.addTo(means, term.covariance.taskOffsets()[0], sums.offset());
                Vectors.addTo(gradients, 1, sums.sharedGradient());
                Vectors.addTo(gradients, 1, sums.taskGradient());
            }
        }
        return new Slopes(means, warp.pullBack(x, gradients));
    }
}
