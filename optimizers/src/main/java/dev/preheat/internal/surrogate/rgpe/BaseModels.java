package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.internal.ModelBatch;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Archived;
import dev.preheat.internal.data.Parallel;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.surrogate.base.BaseMeans;
import dev.preheat.internal.surrogate.base.TaskSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian process for each past task, fitted once on the CPU, and kept in one batch on the engine.
 *
 * <p>Past {@link #MOST} tasks, they share the kernel of the {@link BaseMeans}, and only those whose means rank the
 * current results best are built. So few of the others would win a sample that they are given no weight.
 */
final class BaseModels implements AutoCloseable {
    static final int MOST = 512;

    private static final String STAGE = "fitting base models";

    private final Setup setup;
    private final Map<Integer, Built> built = new HashMap<>();
    private @Nullable ModelBatch batch;
    private @Nullable BaseMeans screen;

    /** A task's model, by its slot in the batch. */
    record Built(Member member, int slot) {}

    BaseModels(Setup setup) {
        this.setup = setup;
    }

    /** Returns the models that compete for weight, by the number of their task. They are valid until the next call. */
    SortedMap<Integer, Built> contenders(Samples results) {
        Set<Integer> wanted = Arrays.stream(shortlist(results)).boxed().collect(Collectors.toSet());
        built.keySet().retainAll(wanted);
        List<Integer> missing = wanted.stream()
                .filter(task -> !built.containsKey(task))
                .sorted()
                .toList();
        BitSet taken = new BitSet();
        built.values().forEach(model -> taken.set(model.slot));
        List<double[]> fits = fit(missing);
        for (int i = 0; i < fits.size(); i++) {
            Interrupts.check("building base models");
            int slot = taken.nextClearBit(0);
            taken.set(slot);
            built.put(missing.get(i), new Built(BaseFit.member(setup, fits.get(i), batch(), slot), slot));
        }
        return new TreeMap<>(built);
    }

    ModelBatch batch() {
        if (batch == null) {
            int largest = setup.archived() != null
                    ? Fitter.ROWS
                    : setup.past().stream().mapToInt(Samples::size).max().orElseThrow();
            batch = new ModelBatch(setup.engine(), Math.min(MOST, setup.pastCount()), Math.min(Fitter.ROWS, largest));
        }
        return batch;
    }

    @Override
    public void close() {
        built.clear();
        if (batch != null) {
            batch.close();
            batch = null;
        }
        if (screen != null) {
            screen.close();
            screen = null;
        }
    }

    private int[] shortlist(Samples results) {
        int tasks = setup.pastCount();
        if (tasks <= MOST) {
            return IntStream.range(0, tasks).toArray();
        }
        if (screen == null) {
            screen = BaseMeans.of(setup.host());
        }
        int[] order = IntStream.concat(
                        Arrays.stream(TaskSample.order(setup.atHand())),
                        IntStream.range(setup.atHand().size(), tasks))
                .toArray();
        int[] losses =
                results.size() < 2 ? new int[tasks] : RankingLoss.of(screen.at(results.points()), results.values());
        double[] merits =
                Arrays.stream(order).mapToDouble(task -> -losses[task]).toArray();
        return Arrays.stream(Ranks.top(merits, MOST)).map(i -> order[i]).toArray();
    }

    /** Fits these tasks, whose numbers ascend, where they live. */
    private List<double[]> fit(List<Integer> tasks) {
        BaseFit fit =
                new BaseFit(screen == null ? null : screen.anchors().hyper().toArray());
        List<Samples> atHand = setup.atHand();
        List<Samples> local = tasks.stream()
                .filter(task -> task < atHand.size())
                .map(atHand::get)
                .toList();
        List<double[]> fits = new ArrayList<>(
                Parallel.map(setup.progress(), STAGE, local, Samples::size, task -> fit.of(setup.host(), task)));
        Archived archived = setup.archived();
        if (archived != null) {
            List<String> names = tasks.stream()
                    .skip(local.size())
                    .map(task -> archived.names().get(task - atHand.size()))
                    .toList();
            fits.addAll(archived.map(setup, STAGE, names, fit));
        }
        return fits;
    }

    /** Returns the setup of a single task's model, with the paper's kernel unless the user chose one. */
    static Setup alone(Setup setup) {
        ModelOptions options = setup.options();
        return setup.withPast(List.of())
                .withOptions(options.withKernel(options.kernel().orElse(Kernel.MATERN52)));
    }
}
