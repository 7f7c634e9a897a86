package dev.preheat.engine.internal;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Op;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The work behind {@link dev.preheat.engine.Engine}, whose methods of the same names define the results. Arguments
 * arrive checked, and every {@link Storage} passed in is open and this backend's own. A factorization is tried once:
 * on failure it frees what it took and throws {@link dev.preheat.engine.NotPositiveDefiniteException}.
 */
public interface Backend extends AutoCloseable {
    String description();

    /** Returns what the engine's rates are kept under. A device gives the same as its {@link Provider}. */
    default String identity() {
        return description();
    }

    long freeBytes();

    /** Returns the size of a device's memory, however much is free. A host's is shared, and does not count. */
    default long totalBytes() {
        return Long.MAX_VALUE;
    }

    long factorBytes(int rows);

    Dense zeros(int rows, int columns);

    Dense upload(int rows, int columns, double[] entries);

    /** Returns a matrix with any contents. */
    Dense allocate(int rows, int columns);

    Dense assemble(Covariance k, Inputs a, Inputs b);

    Triangle factor(Covariance k, Inputs x, double[] noise);

    Triangle factor(Dense symmetric, double jitter);

    Blocks factorBlocks(Covariance k, Inputs x, double[] noise, int[] sizes, @Nullable Dense explained);

    Contraction contract(Covariance k, Inputs a, Inputs b, Dense weights);

    double[] logKnowledgeGradient(double[] intercepts, Dense slopes, double[] scales, @Nullable OwnLines own);

    /** Sets each term's matrix to k(points, b). */
    void assemble(List<Term> terms, Inputs b);

    /** Returns the sum of several covariances between the same points. */
    Dense assembleSum(List<Covariance> ks, Inputs a, Inputs b);

    /**
     * Returns Σ over terms of Σᵢ Wᵢⱼ k(pointsᵢ, bⱼ) for each point bⱼ, all of task 0. W is the term's matrix, which may
     * also be a single column that serves every point.
     */
    KernelSums sums(List<Term> terms, Inputs b, boolean withGradients);

    /** Overwrites each B with op(L)⁻¹ B, for its own lower triangle L. */
    void solveEach(List<Dense> lowers, Op op, List<Dense> bs);

    /** Sets each C to C + α AᵀB. */
    void addProducts(double alpha, List<Dense> as, List<Dense> bs, List<Dense> cs);

    @Override
    void close();

    /** A covariance with some points, and a matrix with a row for each of them. */
    record Term(Covariance k, Inputs points, Dense matrix) {}

    /** One more line for each candidate; the slopes are still to be multiplied by the scales. */
    record OwnLines(double[] intercepts, double[] slopes) {}

    /** Memory that is closed exactly once, possibly after its backend. */
    interface Storage extends AutoCloseable {
        @Override
        void close();
    }

    /**
     * Behind {@link dev.preheat.engine.Matrix}. A method that ends in "Later" reads the matrix as it is now, but a
     * device need not be waited for until the result is asked for. One wait then serves all earlier reads.
     */
    interface Dense extends Storage {
        double[] download();

        default Supplier<double[]> downloadLater() {
            double[] entries = download();
            return () -> entries;
        }

        /** Overwrites every entry. */
        void write(double[] entries);

        /** Returns a block that shares this matrix's memory. It needs no closing, and takes no part in {@link #add}. */
        Dense window(int row, int column, int height, int width);

        Dense block(int row, int column, int height, int width);

        void setBlock(int row, int column, Dense source);

        Dense select(int[] columns);

        double[] diagonal();

        default Supplier<double[]> diagonalLater() {
            double[] entries = diagonal();
            return () -> entries;
        }

        void addToDiagonal(double[] values);

        void add(double alpha, Dense x);

        void scaleColumns(double[] factors);

        void addProduct(double alpha, Dense a, Op opA, Dense b, Op opB);

        /** Sets this to op(A) op(B), whatever it held. */
        void setProduct(Dense a, Op opA, Dense b, Op opB);

        void addGram(double alpha, Dense a, Op op);

        double[] columnDots(Dense other);

        /** Returns the squared length of each column, and then the dot product of each with the column z. */
        double[] columnMoments(Dense z);

        /** Sets column j to s[j] times itself plus t[j] z. */
        void combineColumns(double[] s, Dense z, double[] t);
    }

    /** Behind {@link dev.preheat.engine.Factor}. */
    interface Triangle extends Storage {
        double logDeterminant();

        void solve(Dense b, Op op);

        Dense inverse();

        Dense lower();

        /** Leaves the factor unchanged on failure, and counts the pivot from the factor's first row. */
        void append(Dense cross, Dense corner, double jitter);

        void truncate(int rows);
    }

    /** Behind {@link dev.preheat.engine.BlockFactor}. A failed pivot is counted from the first block's first row. */
    interface Blocks extends Storage {
        double[] logDeterminants();

        void whiten(Dense b);
    }
}
