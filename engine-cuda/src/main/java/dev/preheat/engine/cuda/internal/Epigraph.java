package dev.preheat.engine.cuda.internal;

import static dev.preheat.engine.cuda.internal.Kernels.word;

import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.EnvelopeScan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The batched knowledge gradient of {@code epigraph.cu}. The intercepts arrive on the host and are sorted there, once
 * for all their candidates; the slopes never leave the device.
 */
final class Epigraph {
    private static final int CANDIDATES_PER_BLOCK = Program.THREADS / 2;

    private Epigraph() {}

    static double[] logKnowledgeGradient(
            Device device,
            Scratch scratch,
            double[] intercepts,
            View slopes,
            double[] scales,
            Backend.@Nullable OwnLines own) {
        int lines = Math.toIntExact(slopes.rows());
        int count = scales.length;
        int[] order = new int[intercepts.length];
        for (int run = 0; run < order.length; run += lines) {
            System.arraycopy(EnvelopeScan.order(intercepts, run, lines), 0, order, run, lines);
        }
        double[] sorted = new double[order.length];
        Arrays.setAll(sorted, i -> intercepts[i - i % lines + order[i]]);
        long[] runs = {scratch.upload(sorted), scratch.upload(order), lines, count / (order.length / lines)};
        long[] candidates = {
            scratch.upload(scales),
            own == null ? 0 : scratch.upload(own.intercepts()),
            own == null ? 0 : scratch.upload(own.slopes())
        };

        // A candidate needs its slopes transposed, and two stacks that could each take every line.
        long stackBytes = 2 * (lines + 1L) * Integer.BYTES;
        long bytesEach = View.bytes(lines, 1) + stackBytes;
        long turn = Math.max(1, Math.min(count, device.tuning().epigraphBytes() / bytesEach));
        View transposed = scratch.matrix(turn, lines);
        long[] stacks = word(scratch.bytes(turn * stackBytes));
        long out = scratch.matrix(count, 1).address();
        for (long first = 0; first < count; first += turn) {
            View part = transposed.rows(0, Math.min(turn, count - first));
            device.kernels().transpose(slopes.columns(first, part.rows()), part);
            long blocks = Kernels.tiles(part.rows(), CANDIDATES_PER_BLOCK);
            device.kernels()
                    .program()
                    .launch("epigraph", blocks, runs, candidates, part.words(), word(first), stacks, word(out));
        }
        return scratch.read(View.whole(out, count, 1)).get();
    }
}
