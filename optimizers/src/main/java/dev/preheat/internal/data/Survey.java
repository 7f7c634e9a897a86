package dev.preheat.internal.data;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The size of a history and a bounded sample of it. Both depend on the tasks' content alone, not on their order or on
 * how surveys of parts were merged. One more task changes the sample only if it wins the draw, or moves the quota of a
 * task that holds over a sixteenth of all rows.
 *
 * @param checksum the sum of all tasks' hashes
 * @param flops the work of a summary, as {@link Costs} counts it
 * @param sample in the order drawn
 */
public record Survey(long tasks, long rows, long checksum, long[] flops, List<Drawn> sample) implements Serializable {
    /** Up to here many of the good rows become inducing points, so the sample is the whole history. */
    public static final int WHOLE_ROWS = 32_768;

    /** Tasks are drawn until their basic quotas add up to this. The sample is at most about twice as large. */
    private static final int SAMPLE_ROWS = 8192;

    /** Leaves room for at least 16 tasks, from which to learn how tasks differ. */
    private static final int BASIC_QUOTA = 512;

    /** One row in this many of a thinned task is chosen for its value, and the others at random. */
    private static final int BEST_EVERY = 4;

    /**
     * A task of the sample.
     *
     * @param hash of the whole task
     * @param size of the whole task
     * @param kept all rows as they came, or the first of them in an order that only the whole task decides
     */
    public record Drawn(String name, long hash, int size, Samples kept) implements Serializable {
        public static Drawn whole(String name, Samples task) {
            return new Drawn(name, Digest.hash(task), task.size(), task);
        }

        /** An exponential waiting time whose rate is the size, so that every row has the same chance to come first. */
        private double turn() {
            return -StrictMath.log1p(-(hash >>> 11) * 0x1p-53) / size;
        }

        private Drawn thinned(int quota) {
            if (kept.size() <= quota) {
                return this;
            }
            return new Drawn(name, hash, size, kept.size() < size ? kept.head(quota) : kept.select(firstRows(quota)));
        }

        private int[] firstRows(int count) {
            int[] best = Ranks.top(kept.values(), count);
            int[] random = new int[size];
            Arrays.setAll(random, i -> i);
            ArraySampler.shuffle(Streams.of(hash, "survey", 0), random);
            boolean[] taken = new boolean[size];
            int[] rows = new int[count];
            for (int i = 0, nextBest = 0, nextRandom = 0; i < count; i++) {
                do {
                    rows[i] = i % BEST_EVERY == 0 ? best[nextBest++] : random[nextRandom++];
                } while (taken[rows[i]]);
                taken[rows[i]] = true;
            }
            return rows;
        }
    }

    private record Turn(double time, Drawn task) {}

    /** Surveys whole tasks, none of them empty. */
    public static Survey of(List<Drawn> whole) {
        long rows = 0;
        long checksum = 0;
        long[] flops = Costs.none();
        for (Drawn task : whole) {
            rows += task.size;
            checksum += task.hash;
            Costs.add(flops, task.size);
        }
        return new Survey(whole.size(), rows, checksum, flops, draw(whole, rows));
    }

    /** Returns the survey of both histories together. */
    public Survey plus(Survey other) {
        long[] sum = new long[flops.length];
        Arrays.setAll(sum, i -> flops[i] + other.flops[i]);
        List<Drawn> both = new ArrayList<>(sample);
        both.addAll(other.sample);
        long allRows = rows + other.rows;
        return new Survey(tasks + other.tasks, allRows, checksum + other.checksum, sum, draw(both, allRows));
    }

    /** Returns whether the sample is the whole history. */
    public boolean isWhole() {
        return rows <= WHOLE_ROWS;
    }

    /** Returns the rows kept of each task of the sample. */
    public List<Samples> kept() {
        return sample.stream().map(Drawn::kept).toList();
    }

    /** More rows can only push a task out or lower its quota, which is why surveys can be merged. */
    private static List<Drawn> draw(List<Drawn> tasks, long rows) {
        List<Turn> turns = new ArrayList<>();
        tasks.forEach(task -> turns.add(new Turn(task.turn(), task)));
        turns.sort(Comparator.comparingDouble(Turn::time));
        List<Drawn> drawn = new ArrayList<>();
        long promised = 0;
        for (Turn turn : turns) {
            if (rows <= WHOLE_ROWS) {
                drawn.add(turn.task);
            } else if (promised < SAMPLE_ROWS) {
                // Whole multiples of the basic quota seldom move when a task is added.
                long shares = (long) SAMPLE_ROWS / BASIC_QUOTA * turn.task.size / rows;
                drawn.add(turn.task.thinned(BASIC_QUOTA * (1 + (int) shares)));
                promised += Math.min(BASIC_QUOTA, turn.task.size);
            }
        }
        return List.copyOf(drawn);
    }
}
