package dev.preheat.internal.summary;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Chooses the points of a pool that leave the least weighted variance unexplained over all of it: a pivoted Cholesky
 * factorization, a batch at a time. Each batch draws candidates in proportion to their weighted unexplained variance,
 * and keeps those that remove most of the pool's. A point that earlier ones already explain is never kept, so a smooth
 * kernel simply gets fewer points.
 */
public final class Pivots {
    private static final int CANDIDATES = 256;
    private static final int KEPT = 112;

    /** Below this share of the variance, what is left is mostly the nugget's doing. */
    private static final double EXPLAINED = 10 * Basis.NUGGET;

    private final Engine engine;
    private final Covariance k;
    private final Inputs pool;
    private final double[] roots;

    /** Each point's variance given those chosen. */
    private final double[] unexplained;

    /** The rows of V = L⁻¹k(chosen, pool), with each column times the root of its weight. */
    private final List<Matrix> panels = new ArrayList<>();

    private Pivots(Engine engine, Covariance k, Inputs pool, double[] weights) {
        this.engine = engine;
        this.k = k;
        this.pool = pool;
        roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        unexplained = Vectors.filled(pool.size(), k.variance());
    }

    /** Returns the coordinates of at most {@code count} points. The weights are above zero. */
    public static double[] choose(
            Engine engine, Covariance k, Inputs pool, double[] weights, int count, UniformRandomProvider random) {
        Pivots pivots = new Pivots(engine, k, pool, weights);
        List<double[]> chosen = new ArrayList<>();
        try (Scope scope = new Scope()) {
            for (int room = count; room > 0; ) {
                Interrupts.check("placing inducing points");
                int[] candidates = pivots.draw(random);
                if (candidates.length == 0) {
                    break;
                }
                int[] kept = pivots.extend(candidates, Math.min(KEPT, room), scope);
                chosen.add(pivots.coordinates(kept));
                room -= kept.length;
            }
        }
        return Vectors.flatten(chosen);
    }

    private int[] draw(UniformRandomProvider random) {
        double[] keys = new double[pool.size()];
        for (int i = 0; i < keys.length; i++) {
            boolean open = unexplained[i] > EXPLAINED * k.variance();
            keys[i] = open ? roots[i] * roots[i] * unexplained[i] / (1 - random.nextDouble()) : 0;
        }
        return Arrays.stream(Ranks.top(keys, CANDIDATES))
                .filter(i -> keys[i] > 0)
                .toArray();
    }

    /** Adds a panel for the best of the candidates, and returns them. */
    private int[] extend(int[] candidates, int most, Scope owner) {
        int c = candidates.length;
        try (Scope scope = new Scope()) {
            Matrix r = scope.own(residuals(candidates));
            double[] s = scope.own(r.select(candidates)).download();
            for (int i = 0; i < s.length; i++) {
                s[i] /= roots[candidates[i / c]];
            }
            Matrix h = scope.own(engine.zeros(c, c));
            h.addGram(1, r, Op.PLAIN);
            int[] picks = pick(candidates, columns(s, c), columns(h.download(), c), most);
            if (picks.length > 0) {
                panels.add(owner.own(scope.release(panel(r, s, picks, scope))));
            }
            return Arrays.stream(picks).map(pick -> candidates[pick]).toArray();
        }
    }

    /** Returns R: the covariance of candidates and pool given the chosen points, its columns scaled like a panel's. */
    private Matrix residuals(int[] candidates) {
        double[] inverseRoots =
                Arrays.stream(candidates).mapToDouble(i -> 1 / roots[i]).toArray();
        try (Scope scope = new Scope()) {
            Matrix r = scope.own(engine.assemble(k, Inputs.of(pool.dimension(), coordinates(candidates)), pool));
            r.scaleColumns(roots);
            for (Matrix panel : panels) {
                try (Matrix own = panel.select(candidates)) {
                    own.scaleColumns(inverseRoots);
                    r.addProduct(-1, own, Op.TRANSPOSED, panel, Op.PLAIN);
                }
            }
            return scope.release(r);
        }
    }

    /**
     * Picks candidates one by one. With S their covariance and H = R Rᵀ, candidate j would remove Hⱼⱼ / Sⱼⱼ of the
     * weighted variance. Both matrices are then conditioned on it.
     */
    private int[] pick(int[] candidates, double[][] s, double[][] h, int most) {
        int c = candidates.length;
        int[] picks = new int[Math.min(most, c)];
        int count = 0;
        while (count < picks.length) {
            int best = -1;
            for (int j = 0; j < c; j++) {
                if (s[j][j] <= EXPLAINED * k.variance()) {
                    unexplained[candidates[j]] = 0;
                } else if (best < 0 || h[j][j] / s[j][j] > h[best][best] / s[best][best]) {
                    best = j;
                }
            }
            if (best < 0) {
                break;
            }
            picks[count++] = best;
            condition(s, h, best);
        }
        return Arrays.copyOf(picks, count);
    }

    private static void condition(double[][] s, double[][] h, int pivot) {
        double[] column = s[pivot].clone();
        double[] slopes = Vectors.times(1 / column[pivot], column);
        double[] half = h[pivot].clone();
        Vectors.addTo(half, -half[pivot] / 2, slopes);
        for (int j = 0; j < s.length; j++) {
            Vectors.addTo(s[j], -column[j], slopes);
            subtractBoth(h[j], half[j], slopes, slopes[j], half);
        }
    }

    /** Adds the two terms first, which keeps H symmetric to the bit. Late picks rest on its last digits. */
    private static void subtractBoth(double[] from, double a, double[] x, double b, double[] y) {
        for (int i = 0; i < from.length; i++) {
            from[i] -= a * x[i] + b * y[i];
        }
    }

    /** Splits a square matrix, since the compiler vectorizes only loops over whole arrays. */
    private static double[][] columns(double[] entries, int size) {
        double[][] columns = new double[size][];
        Arrays.setAll(columns, j -> Arrays.copyOfRange(entries, j * size, (j + 1) * size));
        return columns;
    }

    /** Returns the picked rows of R, whitened by their covariance, and takes what they explain from the pool. */
    private Matrix panel(Matrix r, double[] s, int[] picks, Scope scope) {
        int c = r.rows();
        int p = picks.length;
        double[] selector = new double[p * c];
        double[] corner = new double[p * p];
        for (int j = 0; j < p; j++) {
            selector[picks[j] * p + j] = 1;
            for (int i = 0; i < p; i++) {
                corner[j * p + i] = s[picks[j] * c + picks[i]] + (i == j ? Basis.NUGGET * k.variance() : 0);
            }
        }
        Matrix panel = scope.own(engine.multiply(scope.own(engine.upload(p, c, selector)), Op.PLAIN, r, Op.PLAIN));
        try (Factor factor = engine.factor(scope.own(engine.upload(p, p, corner)))) {
            factor.solve(panel);
        }
        double[] explained = panel.columnDots(panel);
        for (int i = 0; i < explained.length; i++) {
            unexplained[i] -= explained[i] / (roots[i] * roots[i]);
        }
        return panel;
    }

    private double[] coordinates(int[] points) {
        int d = pool.dimension();
        double[] coordinates = new double[points.length * d];
        for (int i = 0; i < points.length; i++) {
            System.arraycopy(pool.coordinates(), points[i] * d, coordinates, i * d, d);
        }
        return coordinates;
    }
}
