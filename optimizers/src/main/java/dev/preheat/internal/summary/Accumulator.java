package dev.preheat.internal.summary;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Costs;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Survey.Drawn;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.space.Encoding;
import dev.preheat.internal.summary.Basis.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntConsumer;

/** Streams tasks through an engine and returns their sums. Its memory does not grow with them, and threads may share it. */
final class Accumulator implements AutoCloseable {
    /** Enough rows for matrix products to run at full speed, and few enough to stop promptly. */
    static final int CHUNK_ROWS = 2000;

    private final Plan plan;
    private final Hyperparameters hyper;
    private final Basis shared;
    private final IntConsumer listener;

    /** Creates an accumulator that tells {@code listener} of each batch of rows that it finishes. */
    Accumulator(Engine engine, Encoding encoding, Plan plan, IntConsumer listener) {
        this.plan = plan;
        this.listener = listener;
        hyper = plan.hyperparameters(encoding);
        shared = Basis.of(engine, hyper.shared(), plan.inputs(encoding));
    }

    /** Returns the sums of these tasks alone, as {@link Information} lays them out. */
    double[] sums(Iterator<Drawn> tasks) {
        int m = shared.points().size();
        try (Information information = Information.none(shared.engine(), m)) {
            List<Drawn> chunk = new ArrayList<>();
            int rows = 0;
            while (tasks.hasNext()) {
                Drawn task = tasks.next();
                if (Costs.isLarge(task.kept().size(), m) && task.kept().size() > Costs.TILE_ROWS) {
                    LargeTask.project(shared, blocks(List.of(task)), information, this::finished);
                } else {
                    chunk.add(task);
                    rows += task.kept().size();
                }
                if (rows >= CHUNK_ROWS || (rows > 0 && !tasks.hasNext())) {
                    shared.project(blocks(chunk), information);
                    finished(rows);
                    chunk.clear();
                    rows = 0;
                }
            }
            return information.sums();
        }
    }

    @Override
    public void close() {
        shared.close();
    }

    private void finished(int rows) {
        listener.accept(rows);
        Interrupts.check(Summarizer.STAGE);
    }

    private Blocks blocks(List<Drawn> tasks) {
        List<Samples> rows = tasks.stream().map(Drawn::kept).toList();
        int[] sizes = rows.stream().mapToInt(Samples::size).toArray();
        Inputs x = hyper.inputWarp()
                .apply(Vectors.flatten(rows.stream().map(Samples::coordinates).toList()));
        int[] blockOfRow = new int[x.size()];
        for (int block = 0, at = 0; block < sizes.length; at += sizes[block++]) {
            Arrays.fill(blockOfRow, at, at + sizes[block], block);
        }
        double[] targets = Vectors.flatten(rows.stream().map(hyper::targets).toList());
        return new Blocks(
                hyper.covariance(tasks.stream()
                        .mapToInt(task -> plan.number(task.hash()))
                        .toArray()),
                new Inputs(x.dimension(), x.coordinates(), blockOfRow),
                Vectors.difference(targets, Vectors.filled(targets.length, hyper.mean())),
                Vectors.flatten(rows.stream().map(hyper::noises).toList()),
                sizes);
    }
}
