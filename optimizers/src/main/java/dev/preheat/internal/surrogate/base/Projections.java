package dev.preheat.internal.surrogate.base;

import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Archived;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Parallel;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.TaskWork;
import dev.preheat.internal.gp.Hyperparameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reduces each past task, where it lives, to its projection: its centre, its unit, and a weight for each anchor. */
final class Projections {
    /** The numbers before the weights. */
    static final int HEADER = 2;

    private static final String STAGE = "modelling past tasks";

    /** Tasks fall into 2⁶ groups by their content, so a new task makes only a 64th of the others be modelled again. */
    private static final int GROUP_BITS = 6;

    /** Smaller groups are modelled in about the time it takes to read them from a disk. */
    private static final int ROWS_TO_CACHE = 500;

    private Projections() {}

    /** Returns a projection for each past task, in the setup's order. The key covers all that the anchors depend on. */
    static List<double[]> of(Setup setup, InducingBasis anchors, double[] pooled, String anchorsKey) {
        List<double[]> all = new ArrayList<>(atHand(setup, anchors, pooled, anchorsKey));
        Archived archived = setup.archived();
        if (archived != null) {
            Digest digest = Digest.of("base-archive")
                    .add(anchorsKey)
                    .add(archived.survey().checksum());
            archived.names().forEach(digest::add);
            TaskWork work =
                    new Remote(anchors.hyper().toArray(), anchors.points().coordinates(), pooled);
            all.addAll(cached(setup, anchors, digest, () -> archived.map(setup, STAGE, archived.names(), work)));
        }
        return all;
    }

    private record Remote(double[] hyper, double[] points, double[] pooled) implements TaskWork {
        @Override
        public List<double[]> apply(Setup batch) {
            Hyperparameters kernel = Hyperparameters.fromArray(batch.domain().encoding(), hyper);
            try (InducingBasis anchors = InducingBasis.at(batch.engine(), kernel, points)) {
                return project(batch, anchors, pooled, batch.past());
            }
        }
    }

    private static List<double[]> atHand(Setup setup, InducingBasis anchors, double[] pooled, String anchorsKey) {
        List<Samples> past = setup.atHand();
        List<List<Integer>> groups = List.copyOf(Arrays.stream(TaskSample.order(past))
                .boxed()
                .collect(Collectors.groupingBy(
                        task -> Digest.hash(past.get(task)) >> (Long.SIZE - GROUP_BITS),
                        TreeMap::new,
                        Collectors.toList()))
                .values());
        List<List<double[]>> results = Parallel.map(
                setup.progress(),
                STAGE,
                groups.stream()
                        .map(group -> group.stream().map(past::get).toList())
                        .toList(),
                Projections::rows,
                tasks -> rows(tasks) < ROWS_TO_CACHE
                        ? project(setup, anchors, pooled, tasks)
                        : cached(
                                setup,
                                anchors,
                                Digest.of("base-means").add(anchorsKey).add(tasks),
                                () -> project(setup, anchors, pooled, tasks)));
        double[][] projections = new double[past.size()][];
        for (int g = 0; g < groups.size(); g++) {
            for (int i = 0; i < groups.get(g).size(); i++) {
                projections[groups.get(g).get(i)] = results.get(g).get(i);
            }
        }
        return List.of(projections);
    }

    private static List<double[]> cached(
            Setup setup, InducingBasis anchors, Digest digest, Supplier<List<double[]>> work) {
        double[] entry = Digest.cached(setup.cache(), digest.key(), () -> Vectors.flatten(work.get()));
        int length = HEADER + anchors.size();
        return IntStream.range(0, entry.length / length)
                .mapToObj(task -> Arrays.copyOfRange(entry, task * length, (task + 1) * length))
                .toList();
    }

    static List<double[]> project(Setup setup, InducingBasis anchors, double[] pooled, List<Samples> tasks) {
        int m = anchors.size();
        List<double[]> projections = new ArrayList<>();
        List<Samples> scored = new ArrayList<>();
        for (Samples task : tasks) {
            NormalScores normal = NormalScores.of(setup, task);
            projections.add(Arrays.copyOf(new double[] {normal.centre(), normal.unit()}, HEADER + m));
            scored.add(normal.scores());
        }
        double[] weights = anchors.weights(scored, pooled);
        for (int i = 0; i < tasks.size(); i++) {
            System.arraycopy(weights, i * m, projections.get(i), HEADER, m);
        }
        return projections;
    }

    private static long rows(List<Samples> tasks) {
        return tasks.stream().mapToLong(Samples::size).sum();
    }
}
