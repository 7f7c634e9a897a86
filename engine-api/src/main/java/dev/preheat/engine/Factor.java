package dev.preheat.engine;

import dev.preheat.engine.internal.Backend;

/**
 * The Cholesky factor L of a positive definite matrix K = L Lᵀ, in an engine's memory. Threads may solve with it
 * together; a thread that appends, truncates or closes must be alone.
 */
public final class Factor implements AutoCloseable {
    private final Owned<Backend.Triangle> owned;
    private int size;
    private double jitter;

    Factor(Engine engine, Jittered<Backend.Triangle> factored, int size) {
        this.owned = new Owned<>(engine, factored.result());
        this.size = size;
        this.jitter = factored.jitter();
    }

    /** Returns the number of rows. */
    public int size() {
        return size;
    }

    /** Returns the most that was ever added to a diagonal entry of K to make it factor: usually zero. */
    public double jitter() {
        return jitter;
    }

    /** Returns log det K. */
    public double logDeterminant() {
        return owned.get().logDeterminant();
    }

    /** Overwrites B with L⁻¹ B. */
    public void solve(Matrix b) {
        Checks.same("rows of the right-hand side", b.rows(), size);
        owned.get().solve(b.on(owned.engine), Op.PLAIN);
    }

    /** Overwrites B with L⁻ᵀ B. After {@link #solve}, that makes K⁻¹ B. */
    public void solveTransposed(Matrix b) {
        Checks.same("rows of the right-hand side", b.rows(), size);
        owned.get().solve(b.on(owned.engine), Op.TRANSPOSED);
    }

    /** Returns K⁻¹, in both triangles. */
    public Matrix inverse() {
        return new Matrix(owned.engine, owned.get().inverse(), size, size);
    }

    /** Returns L as a dense matrix, zero above the diagonal. */
    public Matrix lower() {
        return new Matrix(owned.engine, owned.get().lower(), size, size);
    }

    /**
     * Grows K by k rows and columns in O(n²k), adding jitter to the new diagonal if need be. Neither argument changes.
     *
     * @param cross n × k, the new columns above the diagonal
     * @param corner k × k, the new diagonal block, noise included
     * @throws NotPositiveDefiniteException if jitter does not help; the factor is then unchanged
     */
    public void append(Matrix cross, Matrix corner) {
        corner.checkSquare();
        Checks.same("rows of the cross block", cross.rows(), size);
        Checks.same("columns of the cross block", cross.columns(), corner.rows());
        Backend.Triangle triangle = owned.get();
        Jittered<Backend.Triangle> grown = Jittered.retry(Jittered.largest(corner.diagonal()), extra -> {
            triangle.append(cross.on(owned.engine), corner.on(owned.engine), extra);
            return triangle;
        });
        size += corner.rows();
        jitter = Math.max(jitter, grown.jitter());
    }

    /** Keeps the first {@code rows} rows, which undoes later appends exactly. */
    public void truncate(int rows) {
        Checks.between("rows to keep", rows, 1, size);
        owned.get().truncate(rows);
        size = rows;
    }

    /** Frees the memory. Closing twice is harmless. */
    @Override
    public void close() {
        owned.close();
    }

    Backend.Triangle on(Engine engine) {
        return owned.on(engine);
    }
}
