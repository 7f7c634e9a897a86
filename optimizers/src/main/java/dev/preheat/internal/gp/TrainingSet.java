package dev.preheat.internal.gp;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The results that hyperparameters are fitted on, as one block per task. Block 0 is the current task, and may be empty.
 *
 * @param tasks each block's task, numbered as in {@link Hyperparameters}
 */
public record TrainingSet(int[] tasks, List<Samples> blocks) {
    /** Fewer results than this say little about the shape of a task's deviation. */
    private static final int LEAST_PER_TASK = 25;

    /**
     * Returns all results, or about {@code limit} of them shared evenly among tasks. Tasks are drawn in an order given
     * by their content, so one more task among many seldom changes the choice.
     */
    public static TrainingSet balanced(Samples current, List<Samples> past, int limit) {
        TreeMap<Integer, Samples> chosen = new TreeMap<>();
        long pastRows = past.stream().mapToLong(Samples::size).sum();
        Samples own = thin(current, (int) Math.max(limit / 2, limit - pastRows));
        chosen.put(0, own);
        int room = limit - own.size();
        List<Integer> drawn = new ArrayList<>();
        long[] hashes = past.stream().mapToLong(TrainingSet::hash).toArray();
        int promised = 0;
        for (int task : IntStream.range(0, past.size())
                .boxed()
                .sorted(Comparator.comparingLong(t -> hashes[t]))
                .toList()) {
            promised += Math.min(LEAST_PER_TASK, past.get(task).size());
            if (promised > room && !drawn.isEmpty()) {
                break;
            }
            drawn.add(task);
        }
        drawn.sort(Comparator.comparingInt(task -> past.get(task).size()));
        for (int i = 0; i < drawn.size(); i++) {
            Samples block = thin(past.get(drawn.get(i)), room / (drawn.size() - i));
            chosen.put(drawn.get(i) + 1, block);
            room -= block.size();
        }
        return new TrainingSet(chosen.keySet().stream().mapToInt(t -> t).toArray(), List.copyOf(chosen.values()));
    }

    int size() {
        return blocks.stream().mapToInt(Samples::size).sum();
    }

    double[] values() {
        return Vectors.flatten(blocks.stream().map(Samples::values).toList());
    }

    double[] variances() {
        return Vectors.flatten(blocks.stream().map(Samples::variances).toList());
    }

    public double[] coordinates() {
        return Vectors.flatten(blocks.stream().map(Samples::coordinates).toList());
    }

    /** Returns the block of each result. */
    public int[] blockOfRow() {
        return IntStream.range(0, blocks.size())
                .flatMap(block ->
                        IntStream.generate(() -> block).limit(blocks.get(block).size()))
                .toArray();
    }

    /** Keeps the best third of the quota, where accuracy matters most, and draws the rest at random. */
    private static Samples thin(Samples samples, int quota) {
        if (samples.size() <= quota) {
            return samples;
        }
        int[] rows = Ranks.top(samples.values(), samples.size());
        ArraySampler.shuffle(Streams.of(hash(samples), "training set", 0), rows, quota / 3, rows.length);
        return samples.select(Arrays.copyOf(rows, quota));
    }

    private static long hash(Samples samples) {
        return new SplittableRandom(31L * Arrays.hashCode(samples.point(0)) + Arrays.hashCode(samples.values()))
                .nextLong();
    }
}
