package dev.preheat.internal.summary;

import dev.preheat.internal.data.Costs;
import dev.preheat.internal.data.Survey.Drawn;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Divides tasks into the groups whose sums are cached. A group is all tasks whose hashes begin with the same bits, as few
 * bits as keep it cheap. So adding, changing or removing a task disturbs only the group that it falls in.
 */
final class Groups {
    /** The most that one new task makes the engine repeat: a third of a second in a process that has just started. */
    private static final double MOST_FLOPS = 1.25e10;

    /** A group may always have this many rows for each inducing point, so that large sums are few on disk. */
    private static final int ROWS_PER_POINT = 8;

    /** Neighbouring groups are also summed in 2³ branches, so that a new task does not make all others be read. */
    private static final int BRANCH_BITS = 3;

    private Groups() {}

    /** Returns the groups in order, in runs whose first tasks' hashes begin with the same bits. */
    static Collection<List<List<Drawn>>> branches(List<Drawn> tasks, int points) {
        return of(tasks, points).stream()
                .collect(Collectors.groupingBy(
                        group -> group.get(0).hash() >>> (Long.SIZE - BRANCH_BITS), TreeMap::new, Collectors.toList()))
                .values();
    }

    /** Returns the groups for a summary on that many points. Their order and content ignore the order of the tasks. */
    static List<List<Drawn>> of(List<Drawn> tasks, int points) {
        List<List<Drawn>> groups = new ArrayList<>();
        split(sorted(tasks), points, Long.MIN_VALUE, groups);
        return groups;
    }

    static List<Drawn> sorted(List<Drawn> tasks) {
        return tasks.stream()
                .sorted(Comparator.comparing(Drawn::hash, Long::compareUnsigned))
                .toList();
    }

    private static void split(List<Drawn> tasks, int points, long bit, List<List<Drawn>> groups) {
        long flops = 0;
        int zeros = 0;
        for (Drawn task : tasks) {
            flops += Costs.flops(task.size(), points);
            zeros += (task.hash() & bit) == 0 ? 1 : 0;
        }
        if (flops > Math.max(MOST_FLOPS, ROWS_PER_POINT * 2.0 * points * points * points)
                && tasks.size() > 1
                && bit != 0) {
            split(tasks.subList(0, zeros), points, bit >>> 1, groups);
            split(tasks.subList(zeros, tasks.size()), points, bit >>> 1, groups);
        } else if (!tasks.isEmpty()) {
            groups.add(tasks);
        }
    }
}
