package dev.preheat.internal.summary;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PastPosterior;

/**
 * The posterior that a history's sums give. They amount to m observations z = Cᵀw + noise, whose covariance is F Fᵀ = I
 * + CᵀC. So T = F⁻¹CᵀL⁻¹ and α = TᵀF⁻¹z, with no difference of nearly equal matrices however much the history knows.
 */
final class SummaryPast {
    private SummaryPast() {}

    /** Returns the posterior, from what {@link #solve} returned. */
    static PastPosterior of(Engine engine, Hyperparameters hyper, Inputs points, double[] solved) {
        int m = points.size();
        try (Scope scope = new Scope();
                Matrix both = engine.upload(m, m + 1, solved)) {
            Matrix gain = scope.own(both.block(0, 0, m, m));
            Matrix whitened = scope.own(both.block(0, m, m, 1));
            Factor factor = Basis.of(engine, hyper.shared(), points).factor();
            scope.releaseAll();
            return new PastPosterior(engine, hyper, points, factor, gain, whitened);
        }
    }

    /** Returns the columns of F⁻¹Cᵀ and then F⁻¹z: the costly part, which is worth keeping. */
    static double[] solve(Engine engine, int m, double[] sums) {
        try (Scope scope = new Scope()) {
            Information.Observed observed = Information.observed(engine, m, sums, scope);
            Matrix gain = scope.own(transpose(engine, observed.c()));
            try (Factor f = Information.factorWithNoise(engine, observed.c())) {
                f.solve(gain);
                f.solve(observed.z());
            }
            return Vectors.concat(gain.download(), observed.z().download());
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
