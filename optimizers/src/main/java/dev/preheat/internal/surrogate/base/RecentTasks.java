package dev.preheat.internal.surrogate.base;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Archived;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.TaskWork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The latest past tasks whose values vary, oldest first, with a bounded number of rows. Fixed noise is written into the
 * rows that state none.
 *
 * @param numbers each task's place among all past tasks
 */
public record RecentTasks(List<Samples> tasks, int[] numbers) {
    /** More parameters need more rows. At the least, one factorization takes a few milliseconds, and at the most thirty. */
    private static final int ROWS_PER_FEATURE = 60;

    private static final int LEAST_ROWS = 600;
    private static final int MOST_ROWS = 1600;

    /** Large tasks are thinned to leave room for this many, from which to learn how tasks differ. */
    private static final int LEAST_TASKS = 12;

    private static final int MOST_TASKS = 60;

    public static RecentTasks of(Setup setup) {
        int room = (int) Vectors.clamp(ROWS_PER_FEATURE * setup.domain().dimension(), LEAST_ROWS, MOST_ROWS);
        int quota = room / Math.min(LEAST_TASKS, Math.max(1, setup.pastCount()));
        List<Samples> atHand = setup.atHand();
        List<Samples> latest = new ArrayList<>();
        List<Integer> numbers = new ArrayList<>();
        for (int task = atHand.size() - 1; task >= 0 && latest.size() < MOST_TASKS; task--) {
            latest.add(TaskSample.thin(atHand.get(task), quota));
            numbers.add(task);
        }
        Archived archived = setup.archived();
        if (archived != null && latest.size() < MOST_TASKS) {
            List<String> names = new ArrayList<>(archived.inOrder());
            Collections.reverse(names);
            List<String> wanted = names.subList(0, Math.min(names.size(), MOST_TASKS - latest.size()));
            for (double[] rows : archived.map(setup, "reading the latest tasks", wanted, new Thinning(quota))) {
                latest.add(unpack(rows, setup.domain().dimension()));
            }
            wanted.forEach(name -> numbers.add(atHand.size() + archived.names().indexOf(name)));
        }
        List<Integer> chosen = new ArrayList<>();
        for (int i = 0; i < latest.size() && room > 0; i++) {
            if (!Ranks.allTie(latest.get(i).values())) {
                chosen.add(0, i);
                room -= latest.get(i).size();
            }
        }
        OptionalDouble noise = setup.options().noise();
        return new RecentTasks(
                chosen.stream().map(i -> latest.get(i).withNoise(noise)).toList(),
                chosen.stream().mapToInt(numbers::get).toArray());
    }

    /**
     * Returns the tasks with only some rows of one, or without it if there are none. A forecast cannot see the future, so
     * the later tasks are left out too, unless that would leave fewer than half.
     */
    public List<Samples> keeping(int task, int[] rows) {
        return IntStream.range(0, tasks.size())
                .filter(t -> t == task ? rows.length > 0 : t < task || 2 * task < tasks.size() - 1)
                .mapToObj(t -> t == task ? tasks.get(t).select(rows) : tasks.get(t))
                .toList();
    }

    /** Returns a number for each of all past tasks, from one for each of these. The others get 0. */
    public double[] amongAll(double[] own, int pastCount) {
        double[] all = new double[pastCount];
        for (int t = 0; t < numbers.length; t++) {
            all[numbers[t]] = own[t];
        }
        return all;
    }

    /** Starts a cache key that covers the setup and these tasks. */
    public Digest digest(String kind, Setup setup) {
        Digest digest = Digest.of(kind, setup).add(tasks);
        setup.domain().space().parameters().forEach(parameter -> digest.add(parameter.toString()));
        return digest;
    }

    private record Thinning(int quota) implements TaskWork {
        @Override
        public List<double[]> apply(Setup batch) {
            return batch.past().stream()
                    .map(task -> TaskSample.thin(task, quota))
                    .map(task -> Vectors.flatten(List.of(task.values(), task.variances(), task.coordinates())))
                    .toList();
        }
    }

    private static Samples unpack(double[] rows, int dimension) {
        int n = rows.length / (dimension + 2);
        return new Samples(
                dimension,
                Arrays.copyOfRange(rows, 2 * n, rows.length),
                Arrays.copyOf(rows, n),
                Arrays.copyOfRange(rows, n, 2 * n));
    }
}
