package dev.preheat.engine.cuda.internal;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;

import dev.preheat.engine.NotPositiveDefiniteException;
import dev.preheat.engine.internal.Backend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The factors of many diagonal blocks. Small blocks of one size go to the batched routines together. A block that is
 * large, or alone in its size, becomes a {@link CudaTriangle}.
 */
final class CudaBlocks implements Backend.Blocks {
    private final Device device;
    private final double[] logDeterminants;
    private final List<Single> singles = new ArrayList<>();
    private final List<Group> groups = new ArrayList<>();

    /** What is to be factored: k(x, x) + diag(noise) − VᵀV, with the noise at a device address. */
    record Source(DeviceCovariance k, long noise, @Nullable View explained) {}

    private record Single(int start, int size, CudaTriangle factor) {}

    /** Blocks of one size that begin at the points {@code starts}, with their factors side by side. */
    private record Group(int[] starts, int size, CudaDense factors) {
        Blas.Batch squares(Scratch scratch) {
            int[] columns = new int[starts.length];
            Arrays.setAll(columns, m -> m * size);
            return batch(CudaDense.view(factors), columns, size, scratch);
        }
    }

    private CudaBlocks(Device device, int count) {
        this.device = device;
        this.logDeterminants = new double[count];
    }

    static CudaBlocks factor(Device device, Source source, int[] sizes) {
        CudaBlocks blocks = new CudaBlocks(device, sizes.length);
        try {
            blocks.factorAll(source, sizes);
            return blocks;
        } catch (RuntimeException e) {
            blocks.close();
            throw e;
        }
    }

    @Override
    public double[] logDeterminants() {
        return logDeterminants.clone();
    }

    @Override
    public void whiten(Backend.Dense matrix) {
        View b = CudaDense.view(matrix);
        device.run(scratch -> {
            for (Single single : singles) {
                single.factor().whiten(b.columns(single.start(), single.size()));
            }
            for (Group group : groups) {
                device.blas().whiten(group.squares(scratch), batch(b, group.starts(), group.size(), scratch));
            }
        });
    }

    @Override
    public void close() {
        singles.forEach(single -> single.factor().close());
        groups.forEach(group -> group.factors().close());
    }

    /** Goes on after a failed pivot, because the blocks are not taken in order and the first failure is wanted. */
    private void factorAll(Source source, int[] sizes) {
        int[] starts = new int[sizes.length];
        Arrays.setAll(starts, b -> b == 0 ? 0 : starts[b - 1] + sizes[b - 1]);
        int failed = Integer.MAX_VALUE;
        for (int[] members : partition(sizes)) {
            int[] firstRows = Arrays.stream(members).map(b -> starts[b]).toArray();
            int size = sizes[members[0]];
            try {
                if (members.length == 1) {
                    logDeterminants[members[0]] = factorSingle(source, firstRows[0], size);
                } else {
                    double[] pivots = factorGroup(source, firstRows, size);
                    for (int m = 0; m < members.length; m++) {
                        logDeterminants[members[m]] = CudaTriangle.logDeterminant(pivots, m * size, (m + 1) * size);
                    }
                }
            } catch (NotPositiveDefiniteException e) {
                failed = Math.min(failed, e.pivot() + (members.length == 1 ? firstRows[0] : 0));
            }
        }
        if (failed < Integer.MAX_VALUE) {
            throw new NotPositiveDefiniteException(failed);
        }
    }

    /** Returns the blocks that go together, in ascending order within each set. */
    private List<int[]> partition(int[] sizes) {
        Map<Integer, List<Integer>> bySize = new TreeMap<>();
        for (int b = 0; b < sizes.length; b++) {
            bySize.computeIfAbsent(sizes[b], size -> new ArrayList<>()).add(b);
        }
        List<int[]> sets = new ArrayList<>();
        bySize.forEach((size, blocks) -> {
            int most =
                    size > device.tuning().batchedRows() ? 1 : device.tuning().batchCount();
            for (int from = 0; from < blocks.size(); from += most) {
                List<Integer> set = blocks.subList(from, Math.min(blocks.size(), from + most));
                sets.add(set.stream().mapToInt(Integer::intValue).toArray());
            }
        });
        return sets;
    }

    private double factorSingle(Source source, int start, int size) {
        View v = source.explained();
        CudaTriangle factor = CudaTriangle.factor(device, size, band -> {
            source.k().assembleLower(start, source.noise(), band.whole());
            if (v != null) {
                View own = v.columns(start + band.offset(), band.rows());
                device.blas().addProduct(band.left(), -1, own, TRANSPOSED, v.columns(start, band.offset()), PLAIN);
                device.blas().addGram(band.diagonal(), -1, own, TRANSPOSED);
            }
        });
        singles.add(new Single(start, size, factor));
        return factor.logDeterminant();
    }

    private double[] factorGroup(Source source, int[] starts, int size) {
        CudaDense factors = CudaDense.create(
                device,
                size,
                (long) size * starts.length,
                out -> source.k().assembleBlocks(starts, source.noise(), out));
        Group group = new Group(starts, size, factors);
        groups.add(group);
        View v = source.explained();
        return device.call(scratch -> {
            Blas.Batch squares = group.squares(scratch);
            if (v != null) {
                Blas.Batch own = batch(v, starts, size, scratch);
                device.blas().addProducts(squares, -1, own, own);
            }
            return device.solver().factor(CudaDense.view(factors), squares, starts, scratch);
        });
    }

    /** Lists the runs of {@code width} columns of a matrix that begin at {@code columns}. */
    private static Blas.Batch batch(View matrix, int[] columns, int width, Scratch scratch) {
        return Batches.batch(
                Arrays.stream(columns).mapToObj(j -> matrix.columns(j, width)).toList(), scratch);
    }
}
