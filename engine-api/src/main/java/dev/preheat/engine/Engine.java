package dev.preheat.engine;

import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.Handles;
import dev.preheat.engine.internal.KeptRates;
import dev.preheat.engine.internal.Rates;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Whole operations on matrices that stay in one backend's memory. Everything is float64, and the same calls give the
 * same bits on the same engine and machine. Any thread may call. Close what the engine returns, then the engine.
 *
 * <p>A factorization that fails is retried with a little added to the diagonal, which the factor reports; if that does
 * not help it throws {@link NotPositiveDefiniteException}. Any operation may throw {@link EngineMemoryException}, and
 * a long one may throw {@link java.util.concurrent.CancellationException} if its thread is interrupted.
 */
public final class Engine implements AutoCloseable {
    static {
        Handles.install(new EngineHandles());
    }

    final AtomicInteger open = new AtomicInteger();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final String name;
    private final boolean accelerator;
    private final Backend backend;
    private @Nullable Engine host;
    private @Nullable Rates rates;

    Engine(String name, boolean accelerator, Backend backend) {
        this.name = name;
        this.accelerator = accelerator;
        this.backend = backend;
    }

    /** Returns the provider's name, such as {@code openblas}. */
    public String name() {
        return name;
    }

    /** Returns what the engine runs on, in words. */
    public String description() {
        return backend().description();
    }

    /** Returns whether the memory is a device's rather than the host's. */
    public boolean isAccelerator() {
        return accelerator;
    }

    /** Returns about how many more bytes of matrices the engine can hold. */
    public long freeBytes() {
        return backend().freeBytes();
    }

    /** Returns about how many bytes a factor of that many rows takes. */
    public long factorBytes(int rows) {
        return backend().factorBytes(rows);
    }

    /** Returns how many of this engine's matrices and factors have not been closed. */
    public int openCount() {
        return open.get();
    }

    /** Returns a matrix of zeros. */
    public Matrix zeros(int rows, int columns) {
        checkShape(rows, columns);
        return new Matrix(this, backend().zeros(rows, columns), rows, columns);
    }

    /** Returns a matrix with a copy of {@code entries}, which lists column after column. */
    public Matrix upload(int rows, int columns, double[] entries) {
        checkShape(rows, columns);
        Checks.same("number of entries", entries.length, (long) rows * columns);
        Checks.finite("entries", entries);
        return new Matrix(this, backend().upload(rows, columns, entries), rows, columns);
    }

    /** Returns op(A) op(B). */
    public Matrix multiply(Matrix a, Op opA, Matrix b, Op opB) {
        Checks.same("rows of op(B)", opB.rows(b), opA.columns(a));
        Matrix product = new Matrix(this, backend().allocate(opA.rows(a), opB.columns(b)), opA.rows(a), opB.columns(b));
        try {
            product.on(this).setProduct(a.on(this), opA, b.on(this), opB);
            return product;
        } catch (RuntimeException e) {
            product.close();
            throw e;
        }
    }

    /** Returns k(a, b), with a row for each point of {@code a} and a column for each point of {@code b}. */
    public Matrix assemble(Covariance k, Inputs a, Inputs b) {
        k.check(a);
        k.check(b);
        return new Matrix(this, backend().assemble(k, a, b), a.size(), b.size());
    }

    /** Assembles and factors k(x, x) + diag(noise), with no second copy of the matrix. */
    public Factor factor(Covariance k, Inputs x, double[] noise) {
        Jittered<Backend.Triangle> factored = Jittered.retry(
                checkedDiagonal(k, x, noise), jitter -> backend().factor(k, x, Jittered.plus(noise, jitter)));
        return new Factor(this, factored, x.size());
    }

    /** Factors a symmetric matrix, reading its lower triangle and leaving it unchanged. */
    public Factor factor(Matrix symmetric) {
        Jittered<Backend.Triangle> factored = Jittered.retry(
                Jittered.largest(symmetric.diagonal()), jitter -> backend().factor(symmetric.on(this), jitter));
        return new Factor(this, factored, symmetric.rows());
    }

    /**
     * Assembles and factors the diagonal blocks of k(x, x) + diag(noise) − VᵀV.
     *
     * @param sizes the number of consecutive points in each block; they sum to the number of points
     * @param explained V, with a column for each point, or null for none
     */
    public BlockFactor factorBlocks(Covariance k, Inputs x, double[] noise, int[] sizes, @Nullable Matrix explained) {
        long total = 0;
        for (int size : sizes) {
            Checks.between("size of a block", size, 1, x.size());
            total += size;
        }
        Checks.same("sum of the block sizes", total, x.size());
        if (explained != null) {
            Checks.same("columns of V", explained.columns(), x.size());
        }
        Backend.Dense v = explained == null ? null : explained.on(this);
        Jittered<Backend.Blocks> factored = Jittered.retry(
                checkedDiagonal(k, x, noise),
                jitter -> backend().factorBlocks(k, x, Jittered.plus(noise, jitter), sizes, v));
        return new BlockFactor(this, factored, x.size());
    }

    /** Contracts {@code weights}, shaped like k(a, b), with the covariance and its derivatives by the points b. */
    public Contraction contract(Covariance k, Inputs a, Inputs b, Matrix weights) {
        k.check(a);
        k.check(b);
        Checks.same("rows of the weights", weights.rows(), a.size());
        Checks.same("columns of the weights", weights.columns(), b.size());
        return backend().contract(k, a, b, weights.on(this));
    }

    /**
     * Returns log(E[maxᵢ(aᵢ + sⱼ Bᵢⱼ Z)] − maxᵢ aᵢ) for each candidate j, where Z is standard normal. The logarithm stays
     * accurate where the value itself would underflow; it is −∞ when one line is never overtaken.
     *
     * @param intercepts a, one for each row of B; or several such runs, one after another, which then serve equal
     *     shares of consecutive columns
     * @param slopes B, with a row for each line and a column for each candidate
     * @param scales s, zero or more, one for each candidate
     */
    public double[] logKnowledgeGradient(double[] intercepts, Matrix slopes, double[] scales) {
        checkLines(intercepts, slopes, scales);
        return backend().logKnowledgeGradient(intercepts, slopes.on(this), scales, null);
    }

    /**
     * As {@link #logKnowledgeGradient(double[], Matrix, double[])}, where candidate j also has a line of its own:
     * {@code ownIntercepts[j]} + sⱼ {@code ownSlopes[j]} Z.
     */
    public double[] logKnowledgeGradient(
            double[] intercepts, Matrix slopes, double[] scales, double[] ownIntercepts, double[] ownSlopes) {
        checkLines(intercepts, slopes, scales);
        Checks.same("number of own intercepts", ownIntercepts.length, slopes.columns());
        Checks.same("number of own slopes", ownSlopes.length, slopes.columns());
        Checks.finite("ownIntercepts", ownIntercepts);
        Checks.finite("ownSlopes", ownSlopes);
        Backend.OwnLines own = new Backend.OwnLines(ownIntercepts, ownSlopes);
        return backend().logKnowledgeGradient(intercepts, slopes.on(this), scales, own);
    }

    /** Releases the backend. Closing twice is harmless. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            backend.close();
            closeHost();
        }
    }

    /** Returns the CPU engine that takes a device's small work, or this engine if there is no other. */
    synchronized Engine host() {
        checkOpen();
        if (host == null) {
            host = accelerator && Engines.hasHost() ? Engines.open("cpu") : this;
        }
        return host;
    }

    synchronized Rates rates() {
        if (rates == null) {
            rates = KeptRates.of(this);
        }
        return rates;
    }

    private synchronized void closeHost() {
        if (host != null) {
            host.close();
        }
    }

    void checkOpen() {
        if (closed.get()) {
            throw new IllegalStateException("the " + name + " engine is closed");
        }
    }

    Backend backend() {
        checkOpen();
        return backend;
    }

    private static void checkShape(int rows, int columns) {
        Checks.between("rows", rows, 1, Integer.MAX_VALUE);
        Checks.between("columns", columns, 1, Integer.MAX_VALUE);
    }

    /** Checks a noisy covariance and returns a bound on its diagonal. */
    private static double checkedDiagonal(Covariance k, Inputs x, double[] noise) {
        k.check(x);
        Checks.same("number of noise variances", noise.length, x.size());
        Checks.nonNegative("noise", noise);
        return k.variance() + Jittered.largest(k.taskVariances()) + Jittered.largest(k.taskOffsets());
    }

    private static void checkLines(double[] intercepts, Matrix slopes, double[] scales) {
        int runs = intercepts.length / slopes.rows();
        Checks.same("number of intercepts", intercepts.length, (long) Math.max(1, runs) * slopes.rows());
        Checks.same("candidates left over after equal shares", slopes.columns() % runs, 0);
        Checks.same("number of scales", scales.length, slopes.columns());
        Checks.finite("intercepts", intercepts);
        Checks.nonNegative("scales", scales);
    }
}
