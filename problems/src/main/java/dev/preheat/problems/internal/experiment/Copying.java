package dev.preheat.problems.internal.experiment;

import dev.preheat.Goal;
import dev.preheat.PastTask;
import dev.preheat.Point;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a person without an optimizer would do, and so what a warm start must beat: try what worked before. */
public final class Copying {
    /** Names the baseline in tables and charts. */
    public static final String LABEL = "copying";

    private Copying() {}

    /**
     * Returns the past points in the order to try them, none twice: each task's best, latest task first, then each one's
     * second best, and so on.
     *
     * @param history oldest first
     */
    public static Stream<Point> rows(List<PastTask> history, Goal goal) {
        List<int[]> rankings = history.stream().map(task -> ranking(task, goal)).toList();
        int longest = history.stream().mapToInt(PastTask::size).max().orElse(0);
        return IntStream.range(0, longest)
                .boxed()
                .flatMap(rank -> IntStream.iterate(history.size() - 1, t -> t >= 0, t -> t - 1)
                        .filter(t -> rank < history.get(t).size())
                        .mapToObj(t -> history.get(t).point(rankings.get(t)[rank])))
                .distinct();
    }

    private static int[] ranking(PastTask task, Goal goal) {
        Comparator<Integer> ascending = Comparator.comparingDouble(task::value);
        return IntStream.range(0, task.size())
                .boxed()
                .sorted(goal == Goal.MINIMIZE ? ascending : ascending.reversed())
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
