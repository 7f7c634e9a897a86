package dev.preheat.internal.surrogate.base;

import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.TrainingSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A few past tasks that stand for all of them. They are drawn in an order given by their content, so one more task among
 * many seldom changes the panel, or anything cached under it.
 *
 * @param tasks as the survey of the history keeps them
 * @param quota how many rows of each are meant to be used
 */
public record TaskSample(List<Samples> tasks, int quota) {
    /** Draws tasks until they have {@code rows} rows, counting at most {@code quota} of each. */
    public static TaskSample draw(List<Samples> past, int rows, int quota) {
        List<Samples> tasks = new ArrayList<>();
        int room = rows;
        for (int task : order(past)) {
            if (room <= 0) {
                break;
            }
            tasks.add(past.get(task));
            room -= Math.min(quota, past.get(task).size());
        }
        return new TaskSample(List.copyOf(tasks), quota);
    }

    /** Returns the numbers of all tasks in the order they are drawn. */
    public static int[] order(List<Samples> past) {
        long[] hashes = past.parallelStream().mapToLong(Digest::hash).toArray();
        return IntStream.range(0, hashes.length)
                .boxed()
                .sorted(Comparator.comparingLong(task -> hashes[task]))
                .mapToInt(task -> task)
                .toArray();
    }

    /** Returns at most {@code quota} rows of a task: some of its best, and the rest at random. */
    public static Samples thin(Samples task, int quota) {
        return TrainingSet.balanced(task, List.of(), quota).blocks().get(0);
    }
}
