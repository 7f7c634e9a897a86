package dev.preheat.engine.cuda.internal;

import static dev.preheat.engine.cuda.internal.DeviceCovariance.SUMS;
import static dev.preheat.engine.cuda.internal.Kernels.word;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.internal.KernelSums;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;

/** Many covariances with the same points b, listed on the device so that one launch serves them all. */
final class DeviceTerms {
    /** The words of the kernels' {@code Term}. */
    private static final int WORDS = 14;

    private final Kernels kernels;
    private final Scratch scratch;
    private final int dimension;
    private final int columns;
    private final int count;
    private final int mostRows;
    private final long table;
    private final long[] b;

    /** A covariance, its points a, and a matrix with a row for each of them. */
    record Term(Covariance k, Inputs a, View matrix) {}

    DeviceTerms(Device device, Scratch scratch, List<Term> terms, Inputs b) {
        this.kernels = device.kernels();
        this.scratch = scratch;
        dimension = b.dimension();
        columns = b.size();
        count = terms.size();
        mostRows = terms.stream().mapToInt(term -> term.a.size()).max().orElseThrow();
        device.points().trim();
        this.b = device.points().words(b, scratch);

        // The table is followed by each covariance's arrays, so that all of it is one copy.
        List<double[]> arrays =
                terms.stream().map(term -> DeviceCovariance.pack(term.k)).toList();
        long[] words = new long
                [WORDS * count + arrays.stream().mapToInt(array -> array.length).sum()];
        table = scratch.bytes(View.bytes(words.length, 1));
        LongBuffer rows = LongBuffer.wrap(words);
        int next = WORDS * count;
        for (int t = 0; t < count; t++) {
            Term term = terms.get(t);
            rows.put(DeviceCovariance.words(term.k, table + View.bytes(next, 1)));
            rows.put(term.a.equals(b) ? this.b : device.points().words(term.a, scratch));
            rows.put(term.matrix.repeatedTo(columns).words());
            for (double value : arrays.get(t)) {
                words[next++] = Double.doubleToRawLongBits(value);
            }
        }
        device.transfers().write(table, words);
    }

    /** Sets each term's matrix to k(a, b). */
    void assemble() {
        long each = DeviceCovariance.tileCount(mostRows, columns);
        kernels.program().launch("assemble_terms", count * each, word(table), b, word(each));
    }

    /** Returns the sums that each term's matrix weighs. */
    KernelSums sums() {
        long across = DeviceCovariance.columnTiles(columns);
        long shares = DeviceCovariance.shares(mostRows, across * count);
        long outputs = SUMS + 2L * dimension;
        View partial = scratch.matrix(columns, outputs * shares * count);
        kernels.program()
                .launch("contract_terms", across * shares * count, word(table), b, word(shares), partial.words());
        double[] sums = kernels.rowSums(View.whole(partial.address(), columns * outputs, shares * count), scratch);
        double[] values = new double[columns];
        double[] gradients = new double[columns * dimension];
        Arrays.setAll(values, j -> sums[j] + sums[columns + j] + sums[2 * columns + j]);
        Arrays.setAll(gradients, e -> {
            int shared = (SUMS + e % dimension) * columns + e / dimension;
            return sums[shared] + sums[shared + dimension * columns];
        });
        return new KernelSums(values, gradients);
    }
}
