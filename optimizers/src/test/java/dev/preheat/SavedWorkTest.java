package dev.preheat;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.engine.Kernel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Work that is kept, within a batch or between processes, changes no bit of any answer. */
class SavedWorkTest {
    private static final Space PLANE =
            Space.builder().real("x", 0, 1).real("y", 0, 1).build();
    private static final ModelOptions FIXED = ModelOptions.FITTED
            .withKernel(Kernel.MATERN52)
            .withMean(0)
            .withVariance(1)
            .withLengthscales(0.4, 0.4)
            .withTaskVariance(0.1)
            .withTaskLengthscales(0.5, 0.5)
            .withNoise(0.01);

    private final Map<String, double[]> entries = new ConcurrentHashMap<>();
    private final AtomicInteger factorWrites = new AtomicInteger();

    /** The batch spans two pools of candidates. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WSKG", "BLEND", "RGPE", "EI"})
    void aBatchIsItsTrialsAskedForOneByOne(Method method) {
        try (Optimizer together = told(method);
                Optimizer apart = told(method)) {
            List<Point> batch = together.ask(10).stream().map(Trial::point).toList();
            assertThat(batch).hasSize(10).doesNotHaveDuplicates();
            batch.forEach(point -> assertThat(apart.ask().point()).isEqualTo(point));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WSKG", "BLEND"})
    void aPredictionIsTheSameAfterAKnowledgeGradientAndFollowsLaterResults(Method method) {
        List<Point> points = points(20, new SplittableRandom(3));
        try (Optimizer optimizer = told(method)) {
            List<Prediction> alone = optimizer.predict(points);
            optimizer.knowledgeGradient(points);
            assertThat(optimizer.predict(points)).isEqualTo(alone);
            assertThat(optimizer.predict(points.subList(1, 20))).hasSize(19);
            optimizer.tell(points.get(0), 3);
            assertThat(optimizer.predict(points).get(0).mean())
                    .isGreaterThan(alone.get(0).mean());
        }
    }

    @Test
    void aLargeExactModelIsFactoredOnceAndAgainOnlyIfAPieceIsLost() {
        History history = history(4, 1_000);
        List<Prediction> first = predictions(history);
        int pieces = factorWrites.get();
        assertThat(pieces).isGreaterThan(1);
        assertThat(predictions(history)).isEqualTo(first);
        assertThat(factorWrites).hasValue(pieces);

        assertThat(entries.keySet().removeIf(key -> key.matches("factor-.*-7"))).isTrue();
        assertThat(predictions(history)).isEqualTo(first);
        assertThat(factorWrites).hasValue(2 * pieces);
    }

    private List<Prediction> predictions(History history) {
        Cache cache = new Cache() {
            @Override
            public Optional<double[]> get(String key) {
                return Optional.ofNullable(entries.get(key));
            }

            @Override
            public void put(String key, double[] entry) {
                factorWrites.addAndGet(key.startsWith("factor-") ? 1 : 0);
                entries.put(key, entry);
            }
        };
        Optimizer.Builder builder =
                Optimizer.maximizing(PLANE).method(Method.WSKG).model(FIXED).history(history);
        try (Optimizer optimizer = builder.cache(cache).engine("cpu").build()) {
            return optimizer.predict(points(3, new SplittableRandom(3)));
        }
    }

    private static Optimizer told(Method method) {
        Optimizer optimizer = Optimizer.maximizing(PLANE)
                .method(method)
                .history(history(3, 20))
                .engine("cpu")
                .seed(1)
                .build();
        points(5, new SplittableRandom(2)).forEach(point -> optimizer.tell(point, value(point, 1), 0.01));
        return optimizer;
    }

    private static History history(int tasks, int rows) {
        SplittableRandom random = new SplittableRandom(1);
        List<PastTask> past = new ArrayList<>();
        for (int task = 0; task < tasks; task++) {
            PastTask.Builder builder = PastTask.builder("task " + task, PLANE);
            for (Point point : points(rows, random)) {
                builder.add(point, value(point, task) + 0.1 * random.nextGaussian(), 0.01);
            }
            past.add(builder.build());
        }
        return History.of(past);
    }

    private static List<Point> points(int count, SplittableRandom random) {
        return IntStream.range(0, count)
                .mapToObj(i -> Point.of(Map.of("x", random.nextDouble(), "y", random.nextDouble())))
                .toList();
    }

    private static double value(Point point, int task) {
        return Math.sin(4 * point.real("x") + 0.2 * task) * Math.cos(3 * point.real("y") - 1);
    }
}
