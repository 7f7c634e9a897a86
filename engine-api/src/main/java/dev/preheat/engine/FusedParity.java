package dev.preheat.engine;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;

import dev.preheat.engine.internal.KernelSums;
import dev.preheat.engine.internal.ModelBatch;
import dev.preheat.engine.internal.PosteriorSlopes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Compares an engine's larger operations with the same results put together from its plain ones, which {@link Parity}
 * holds to the reference. Each method returns the error, and passes the larger operation to the clock.
 *
 * @param x of task 0
 */
record FusedParity(Engine engine, Covariance k, Inputs x, double[] noise, double[] values, Clock clock) {
    private static final int POINTS = 5;

    /** Times an operation. */
    interface Clock {
        <T> T time(Supplier<T> operation);
    }

    /** The score of a point is its mean plus half its variance plus its covariances with the first few of x. */
    double posterior() {
        int n = x.size();
        Inputs points = points(n - POINTS, POINTS);
        Inputs anchors = points(0, POINTS);
        double[] ones = filled(POINTS, 1);
        try (Factor factor = engine.factor(k, x, noise);
                Matrix z = solved(factor, engine.upload(n, 1, values));
                Matrix fixed = solved(factor, engine.assemble(k, x, anchors));
                Matrix w = solved(factor, engine.assemble(k, x, points));
                Matrix row = engine.upload(1, POINTS, ones);
                Matrix square = engine.upload(POINTS, POINTS, filled(POINTS * POINTS, 1));
                PosteriorSlopes slopes = new PosteriorSlopes(
                        engine,
                        List.of(new PosteriorSlopes.Layer(
                                new PosteriorSlopes.Solved(k, x, List.of()), factor, null, z)),
                        new PosteriorSlopes.Solved(k, anchors, List.of(fixed)))) {
            double[][] seen = new double[2][];
            double[] actual = clock.time(() -> {
                try (PosteriorSlopes.Pass pass = slopes.at(points)) {
                    seen[0] = pass.moments().squares();
                    seen[1] = pass.moments().products();
                    return pass.gradient(ones, filled(POINTS, 0.5), filled(POINTS * POINTS, 1));
                }
            });
            double worst = Parity.error(seen[0], w.columnDots(w));
            try (Matrix means = engine.multiply(w, TRANSPOSED, z, PLAIN)) {
                worst = Math.max(worst, Parity.error(seen[1], means.download()));
            }
            w.scaleColumns(filled(POINTS, -1));
            w.addProduct(1, z, PLAIN, row, PLAIN);
            w.addProduct(-1, fixed, PLAIN, square, PLAIN);
            factor.solveTransposed(w);
            Contraction own = engine.contract(k, x, points, w);
            Contraction direct = engine.contract(k, anchors, points, square);
            double[] expected = new double[actual.length];
            Arrays.setAll(
                    expected,
                    e -> own.sharedGradient()[e]
                            + own.taskGradient()[e]
                            + direct.sharedGradient()[e]
                            + direct.taskGradient()[e]);
            return Math.max(worst, Parity.error(actual, expected));
        }
    }

    /** Two models of unlike sizes, of which the second is compared. */
    double batch() {
        int size = Math.min(x.size(), 400) / 2;
        Inputs points = points(x.size() - POINTS, POINTS);
        Inputs own = points(0, size);
        double[] ownNoise = Arrays.copyOf(noise, size);
        double[] ownValues = Arrays.copyOf(values, size);
        try (ModelBatch batch = new ModelBatch(engine, 2, size + 1);
                Factor factor = engine.factor(k, own, ownNoise);
                Matrix z = solved(factor, engine.upload(size, 1, ownValues));
                Matrix w = solved(factor, engine.assemble(k, own, points));
                Matrix means = engine.multiply(w, TRANSPOSED, z, PLAIN);
                Matrix covariance = engine.assemble(k, points, points)) {
            batch.set(0, k, points(1, size + 1), Arrays.copyOf(noise, size + 1), Arrays.copyOf(values, size + 1));
            batch.set(1, k, own, ownNoise, ownValues);
            ModelBatch.Joint belief =
                    clock.time(() -> batch.beliefs(new int[] {0, 1}, points)).get(1);
            double worst;
            try (Matrix prior =
                    batch.sum(new int[] {0, 1}, new double[] {0.6, 0.8}).priorCovariance(points, points)) {
                worst = Parity.error(prior.download(), covariance.download());
            }
            List<KernelSums.Term> mean =
                    batch.sum(new int[] {1}, new double[] {1}).mean();
            double[] expected = means.download();
            worst = Math.max(
                    worst,
                    Parity.error(KernelSums.at(engine, mean, points, false).values(), expected));
            covariance.addGram(-1, w, TRANSPOSED);
            worst = Math.max(worst, Parity.error(belief.covariance(), covariance.download()));
            return Math.max(worst, Parity.error(belief.means(), expected));
        }
    }

    private Inputs points(int first, int count) {
        int d = x.dimension();
        return Inputs.of(d, Arrays.copyOfRange(x.coordinates(), first * d, (first + count) * d));
    }

    /** Closes the matrix if the solve fails. */
    private static Matrix solved(Factor factor, Matrix b) {
        try {
            factor.solve(b);
            return b;
        } catch (RuntimeException e) {
            b.close();
            throw e;
        }
    }

    private static double[] filled(int count, double value) {
        return DoubleStream.generate(() -> value).limit(count).toArray();
    }
}
