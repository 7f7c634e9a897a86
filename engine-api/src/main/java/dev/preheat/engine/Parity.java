package dev.preheat.engine;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;
import static dev.preheat.engine.ParityReference.times;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs every operation of an engine on one seeded problem and compares it with {@link ParityReference}. Cubic
 * operations are checked by their action on a random vector v, so the reference costs only O(n²).
 */
final class Parity {
    /** K's condition number is below 10⁵ at the sizes used, so rounding stays a hundred times under this. */
    static final double TOLERANCE = 1e-9;

    private static final int DIMENSION = 9;
    private static final int TASKS = 3;
    private static final int APPENDED = 3;
    private static final int BLOCK = 20;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Engine engine;
    private final int n;
    private final Covariance k;
    private final Inputs x;
    private final double[] noise;
    private final double[] v;
    /** K = k(x, x) + diag(noise). */
    private final double[] noisy;
    /** An n × n matrix with no structure. */
    private final double[] w;

    private double seconds;

    private Parity(Engine engine, Kernel kernel, int n) {
        this.engine = engine;
        this.n = n;
        k = new Covariance(
                kernel,
                1.5,
                uniform(DIMENSION, 0.5, 1.5),
                uniform(TASKS, 0.1, 0.5),
                uniform(DIMENSION, 0.5, 1.5),
                uniform(TASKS, 0, 0.2));
        x = new Inputs(
                DIMENSION,
                uniform(n * DIMENSION, 0, 1),
                random.ints(n, 0, TASKS).sorted().toArray());
        noise = uniform(n, 0.1, 0.3);
        v = uniform(n, -1, 1);
        w = uniform(n * n, -1, 1);
        noisy = ParityReference.assemble(k, x, x);
        for (int i = 0; i < n; i++) {
            noisy[i + i * n] += noise[i];
        }
    }

    /** Checks every kernel at the first size and one at the others. Reports the worst error and the last time. */
    static List<EngineCheck> check(Engine engine, int... sizes) {
        List<EngineCheck> checks = new ArrayList<>(new Parity(engine, Kernel.MATERN52, sizes[0]).run());
        for (int s = 0; s < sizes.length; s++) {
            for (Kernel kernel : s == 0 ? List.of(Kernel.MATERN32, Kernel.RBF) : List.of(Kernel.MATERN52)) {
                List<EngineCheck> next = new Parity(engine, kernel, sizes[s]).run();
                for (int i = 0; i < next.size(); i++) {
                    EngineCheck c = next.get(i);
                    double worst = Math.max(c.error(), checks.get(i).error());
                    checks.set(i, new EngineCheck(c.operation(), c.rows(), worst, TOLERANCE, c.seconds()));
                }
            }
        }
        return List.copyOf(checks);
    }

    private List<EngineCheck> run() {
        FusedParity fused = new FusedParity(engine, k, Inputs.of(DIMENSION, x.coordinates()), noise, v, this::time);
        try (Matrix weights = engine.upload(n, n, w);
                Matrix symmetric = engine.upload(n, n, noisy);
                Factor factor = engine.factor(symmetric)) {
            return List.of(
                    measure("assemble", this::assemble),
                    measure("factor", this::factor),
                    measure("append", () -> append(factor, symmetric)),
                    measure("solve", () -> solve(factor, weights)),
                    measure("inverse", () -> inverse(factor)),
                    measure("product", () -> product(weights, symmetric)),
                    measure("gram", () -> gram(weights)),
                    measure("columns", () -> columns(weights, symmetric)),
                    measure("blocks", this::blocks),
                    measure("contract", () -> contract(weights)),
                    measure("kg", () -> knowledgeGradient(weights)),
                    measure("posterior", fused::posterior),
                    measure("batch", fused::batch));
        }
    }

    private double assemble() {
        try (Matrix assembled = time(() -> ready(engine.assemble(k, x, x)))) {
            assembled.addToDiagonal(noise);
            return error(assembled.download(), noisy);
        }
    }

    private double factor() {
        try (Factor factor = time(() -> engine.factor(k, x, noise));
                Matrix lower = factor.lower()) {
            double[] l = lower.download();
            double logDeterminant =
                    Arrays.stream(lower.diagonal()).map(Math::log).sum() * 2;
            return Math.max(
                    error(times(l, n, PLAIN, times(l, n, TRANSPOSED, v)), times(noisy, n, PLAIN, v)),
                    Math.abs(factor.logDeterminant() - logDeterminant) / n);
        }
    }

    private double append(Factor factor, Matrix symmetric) {
        int kept = n - APPENDED;
        factor.truncate(kept);
        try (Matrix cross = symmetric.block(0, kept, kept, APPENDED);
                Matrix corner = symmetric.block(kept, kept, APPENDED, APPENDED);
                Matrix b = engine.upload(n, 1, v)) {
            time(() -> {
                factor.append(cross, corner);
                return factor;
            });
            return error(times(noisy, n, PLAIN, solved(factor, b).download()), v);
        }
    }

    private double solve(Factor factor, Matrix weights) {
        try (Matrix b = ready(weights.copy())) {
            time(() -> ready(solved(factor, b)));
            return error(times(noisy, n, PLAIN, timesV(b)), times(w, n, PLAIN, v));
        }
    }

    private double inverse(Factor factor) {
        try (Matrix inverse = time(() -> ready(factor.inverse()))) {
            return error(times(noisy, n, PLAIN, timesV(inverse)), v);
        }
    }

    private double product(Matrix weights, Matrix symmetric) {
        try (Matrix product = time(() -> ready(engine.multiply(weights, TRANSPOSED, symmetric, PLAIN)))) {
            return error(timesV(product), times(w, n, TRANSPOSED, times(noisy, n, PLAIN, v)));
        }
    }

    private double gram(Matrix weights) {
        try (Matrix gram = engine.zeros(n, n)) {
            time(() -> {
                gram.addGram(1, weights, PLAIN);
                return ready(gram);
            });
            return error(timesV(gram), times(w, n, PLAIN, times(w, n, TRANSPOSED, v)));
        }
    }

    /** Reverses W's columns, scales them by v, adds K / 2, and takes each column's dot product with W's. */
    private double columns(Matrix weights, Matrix symmetric) {
        double[] dots = time(() -> {
            try (Matrix reversed = weights.select(
                            IntStream.range(0, n).map(j -> n - 1 - j).toArray());
                    Matrix sum = engine.zeros(n, n)) {
                sum.setBlock(0, 0, reversed);
                sum.scaleColumns(v);
                sum.add(0.5, symmetric);
                return sum.columnDots(weights);
            }
        });
        double[] expected = new double[n];
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                expected[j] += (w[i + (n - 1 - j) * n] * v[j] + noisy[i + j * n] / 2) * w[i + j * n];
            }
        }
        return error(dots, expected);
    }

    /** V is one row, small enough to leave every block positive definite. */
    private double blocks() {
        int[] sizes = IntStream.range(0, (n + BLOCK - 1) / BLOCK)
                .map(b -> Math.min(BLOCK, n - b * BLOCK))
                .toArray();
        double[] explained = uniform(n, -0.05, 0.05);
        try (Matrix row = engine.upload(1, n, explained);
                Matrix whitened = engine.upload(1, n, v);
                BlockFactor blocks = time(() -> engine.factorBlocks(k, x, noise, sizes, row))) {
            blocks.whiten(whitened);
            double[] y = whitened.download();
            double[] restored = new double[n];
            double[] logDeterminants = new double[sizes.length];
            for (int b = 0; b < sizes.length; b++) {
                int first = b * BLOCK;
                double[][] l = new double[sizes[b]][sizes[b]];
                for (int i = 0; i < l.length; i++) {
                    int p = first + i;
                    Arrays.setAll(l[i], j -> noisy[p + (first + j) * n] - explained[p] * explained[first + j]);
                }
                ParityReference.cholesky(l);
                for (int i = 0; i < l.length; i++) {
                    logDeterminants[b] += 2 * Math.log(l[i][i]);
                    for (int j = 0; j <= i; j++) {
                        restored[first + i] += l[i][j] * y[first + j];
                    }
                }
            }
            return Math.max(error(restored, v), error(blocks.logDeterminants(), logDeterminants));
        }
    }

    private double contract(Matrix weights) {
        Contraction actual = time(() -> engine.contract(k, x, x, weights));
        Contraction expected = ParityReference.contract(k, x, w);
        double worst = Math.max(error(actual.shared(), expected.shared()), error(actual.task(), expected.task()));
        worst = Math.max(worst, error(actual.offset(), expected.offset()));
        worst = Math.max(worst, error(actual.sharedGradient(), expected.sharedGradient()));
        return Math.max(worst, error(actual.taskGradient(), expected.taskGradient()));
    }

    private double knowledgeGradient(Matrix slopes) {
        double[] scales = uniform(n, 0.2, 2);
        double[] ownIntercepts = uniform(n, -1, 1.5);
        double[] ownSlopes = uniform(n, -1.5, 1.5);
        double[] logs = time(() -> engine.logKnowledgeGradient(v, slopes, scales, ownIntercepts, ownSlopes));
        double[] a = Arrays.copyOf(v, n + 1);
        double[] b = new double[n + 1];
        double[] expected = new double[n];
        for (int j = 0; j < n; j++) {
            a[n] = ownIntercepts[j];
            b[n] = ownSlopes[j];
            System.arraycopy(w, j * n, b, 0, n);
            for (int i = 0; i <= n; i++) {
                b[i] *= scales[j];
            }
            expected[j] = ParityReference.knowledgeGradient(a, b);
        }
        return error(Arrays.stream(logs).map(Math::exp).toArray(), expected);
    }

    private EngineCheck measure(String operation, DoubleSupplier check) {
        double error = check.getAsDouble();
        return new EngineCheck(
                operation, n, Double.isNaN(error) ? Double.POSITIVE_INFINITY : error, TOLERANCE, seconds);
    }

    private <T> T time(Supplier<T> operation) {
        long start = System.nanoTime();
        T result = operation.get();
        seconds = (System.nanoTime() - start) / 1e9;
        return result;
    }

    /** Reads one entry, since a device may still be working when a call returns. Closes the matrix if that fails. */
    private static Matrix ready(Matrix matrix) {
        try (Matrix entry = matrix.block(0, 0, 1, 1)) {
            entry.download();
            return matrix;
        } catch (RuntimeException e) {
            matrix.close();
            throw e;
        }
    }

    private static Matrix solved(Factor factor, Matrix b) {
        factor.solve(b);
        factor.solveTransposed(b);
        return b;
    }

    private double[] timesV(Matrix matrix) {
        return times(matrix.download(), n, PLAIN, v);
    }

    private double[] uniform(int count, double low, double high) {
        return random.doubles(count, low, high).toArray();
    }

    static double error(double[] actual, double[] expected) {
        double difference = 0;
        double largest = 0;
        for (int i = 0; i < expected.length; i++) {
            difference = Math.max(difference, Math.abs(actual[i] - expected[i]));
            largest = Math.max(largest, Math.abs(expected[i]));
        }
        return difference / largest;
    }
}
