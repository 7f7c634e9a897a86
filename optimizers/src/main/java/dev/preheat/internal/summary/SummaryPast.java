package dev.preheat.internal.summary;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PastPosterior;

/**
 * The posterior that a history's sums give. They amount to m observations z = Cᵀw + noise, whose covariance is F Fᵀ = I
 * + CᵀC. So T = F⁻¹CᵀL⁻¹ and α = TᵀF⁻¹z, with no difference of nearly equal matrices however much the history knows.
 */
final class SummaryPast implements PastPosterior {
    private final Hyperparameters hyper;
    private final Basis basis;

    /** F⁻¹Cᵀ. */
    private final Matrix gain;

    private final Matrix weights;

    /** Creates the posterior from what {@link #solve} returned. */
    SummaryPast(Engine engine, Hyperparameters hyper, Inputs points, double[] solved) {
        this.hyper = hyper;
        int m = points.size();
        try (Scope scope = new Scope();
                Matrix both = engine.upload(m, m + 1, solved)) {
            gain = scope.own(both.block(0, 0, m, m));
            weights = scope.own(both.block(0, m, m, 1));
            basis = Basis.of(engine, hyper.shared(), points);
            scope.releaseAll();
        }
        basis.factor().solveTransposed(weights);
    }

    /** Returns the columns of F⁻¹Cᵀ and then the posterior mean of w: the costly part, which is worth keeping. */
    static double[] solve(Engine engine, int m, double[] sums) {
        try (Scope scope = new Scope()) {
            Information.Observed observed = Information.observed(engine, m, sums, scope);
            Matrix gain = scope.own(transpose(engine, observed.c()));
            try (Factor f = Information.factorWithNoise(engine, observed.c())) {
                f.solve(gain);
                f.solve(observed.z());
            }
            Matrix mean = scope.own(engine.multiply(gain, Op.TRANSPOSED, observed.z(), Op.PLAIN));
            return Vectors.concat(gain.download(), mean.download());
        }
    }

    @Override
    public Hyperparameters hyperparameters() {
        return hyper;
    }

    @Override
    public Inputs support() {
        return basis.points();
    }

    @Override
    public Matrix weights() {
        return weights;
    }

    @Override
    public void explain(Matrix b) {
        basis.factor().solve(b);
        applyGain(Op.PLAIN, b);
    }

    @Override
    public void explainTransposed(Matrix b) {
        applyGain(Op.TRANSPOSED, b);
        basis.factor().solveTransposed(b);
    }

    @Override
    public void close() {
        weights.close();
        gain.close();
        basis.close();
    }

    private void applyGain(Op op, Matrix b) {
        try (Matrix product = basis.engine().multiply(gain, op, b, Op.PLAIN)) {
            b.setBlock(0, 0, product);
        }
    }

    private static Matrix transpose(Engine engine, Matrix square) {
        int m = square.rows();
        double[] entries = square.download();
        for (int j = 0; j < m; j++) {
            for (int i = j + 1; i < m; i++) {
                double below = entries[j * m + i];
                entries[j * m + i] = entries[i * m + j];
                entries[i * m + j] = below;
            }
        }
        return engine.upload(m, m, entries);
    }
}
