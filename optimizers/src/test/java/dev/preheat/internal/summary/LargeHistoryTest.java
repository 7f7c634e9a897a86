package dev.preheat.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Archive;
import dev.preheat.Cache;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.ModelOptions.HistoryMode;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Space;
import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Fixtures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Histories past the exact limit. They have one parameter and a smooth kernel, so few inducing points do. */
class LargeHistoryTest {
    private static final Space SPACE = Fixtures.cube(1);
    private static final ModelOptions SMOOTH = ModelOptions.FITTED
            .withKernel(Kernel.RBF)
            .withMean(0.1)
            .withVariance(1)
            .withLengthscales(1)
            .withTaskVariance(0.002)
            .withTaskLengthscales(1)
            .withNoise(1e-4);
    private static final List<PastTask> TASKS =
            IntStream.range(0, 2000).mapToObj(seed -> task(seed, 20)).toList();

    private final Engine engine = Engines.open("cpu");
    private final Memory cache = new Memory();

    private static final class Memory implements Cache {
        final Map<String, double[]> entries = new HashMap<>();
        final List<String> written = new ArrayList<>();

        @Override
        public synchronized Optional<double[]> get(String key) {
            return Optional.ofNullable(entries.get(key)).map(double[]::clone);
        }

        @Override
        public synchronized void put(String key, double[] entry) {
            entries.put(key, entry.clone());
            written.add(key.substring(0, key.indexOf('-')));
        }
    }

    @AfterEach
    void nothingLeaks() {
        assertThat(engine.openCount()).isZero();
        engine.close();
    }

    /** A bowl around 0.3, tilted and lifted a little in each task. */
    private static PastTask task(int seed, int size) {
        Random random = new Random(seed * 7919L);
        double lift = 0.02 * random.nextGaussian();
        double tilt = 0.05 * random.nextGaussian();
        PastTask.Builder task = PastTask.builder("t" + seed, SPACE);
        for (int i = 0; i < size; i++) {
            double x = random.nextDouble();
            task.add(
                    new double[] {x},
                    (x - 0.3) * (x - 0.3) + lift + tilt * x + 0.01 * random.nextGaussian(),
                    Double.NaN);
        }
        return task.build();
    }

    private Optimizer.Builder builder(History history) {
        return Optimizer.minimizing(SPACE)
                .method(Method.WSKG)
                .model(SMOOTH)
                .history(history)
                .engine(engine);
    }

    private static Point at(double x) {
        return Point.of(Map.of("x0", x));
    }

    private static List<Prediction> predict(Optimizer.Builder builder) {
        try (Optimizer optimizer = builder.build()) {
            optimizer.tell(at(0.5), 0.05);
            return optimizer.predict(List.of(at(0), at(0.3), at(0.9)));
        }
    }

    /** Three parts, one of them empty, with everything serialized on its way out and back. */
    private Archive archive(List<PastTask> tasks) {
        return new Archive() {
            @Override
            public <T extends Serializable> T reduce(Pass<T> pass) {
                int cut = tasks.size() / 3;
                return List.of(tasks.subList(cut, tasks.size()), List.<PastTask>of(), tasks.subList(0, cut)).stream()
                        .map(part -> sent(sent(pass).over(part.iterator(), () -> engine)))
                        .reduce(pass::merge)
                        .orElseThrow();
            }
        };
    }

    @SuppressWarnings({"unchecked", "BanSerializableRead"}) // It reads back what it has just written.
    private static <T> T sent(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(value);
            }
            return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void theSummaryFindsTheOptimumAndReportsEveryRow() {
        List<Long> done = new ArrayList<>();
        try (Optimizer optimizer = builder(History.of(TASKS))
                .model(ModelOptions.FITTED)
                .progress((stage, rows, total) -> {
                    if (stage.equals(Summarizer.STAGE) && total == 40_000) {
                        done.add(rows);
                    }
                })
                .build()) {
            assertThat(optimizer.best().point().real("x0")).isCloseTo(0.3, within(0.01));
            assertThat(optimizer.trust()).hasSize(2000);
        }
        assertThat(done).isSorted().startsWith(0L).endsWith(40_000L).hasSizeGreaterThan(10);
    }

    @Test
    void aSecondStartComputesNothingWhateverTheSeedAndTheOrderOfTasks() {
        List<Prediction> first = predict(builder(History.of(TASKS)).cache(cache));
        cache.written.clear();
        List<PastTask> shuffled = new ArrayList<>(TASKS);
        Collections.shuffle(shuffled, new Random(1));

        assertThat(predict(builder(History.of(shuffled)).seed(5).cache(cache))).isEqualTo(first);
        assertThat(cache.written).isEmpty();
    }

    @Test
    void aNewTaskCostsOneGroupAndGivesTheBitsOfAFreshStart() {
        List<Prediction> before = predict(builder(History.of(TASKS)).cache(cache));
        assertThat(Collections.frequency(cache.written, "sums")).isGreaterThan(2);
        cache.written.clear();
        List<PastTask> more = new ArrayList<>(TASKS);
        more.add(0, task(2000, 20));

        List<Prediction> after = predict(builder(History.of(more)).cache(cache));

        assertThat(cache.written).containsExactly("sums", "branch", "posterior");
        assertThat(after).isNotEqualTo(before).isEqualTo(predict(builder(History.of(more))));
    }

    @Test
    void otherOptionsOrAnotherGoalShareNoEntry() {
        History history = History.of(TASKS.subList(0, 15));
        ModelOptions summary = SMOOTH.withHistoryMode(HistoryMode.SUMMARY);
        predict(builder(history).model(summary).cache(cache));

        for (Optimizer.Builder other : List.of(
                builder(history).model(summary.withNoise(0.5)),
                Optimizer.maximizing(SPACE).method(Method.WSKG).history(history).model(summary))) {
            List<Prediction> fresh = predict(other);
            assertThat(predict(other.cache(cache))).isEqualTo(fresh);
        }
    }

    @Test
    void anArchiveGivesThePosteriorOfOneMachine() {
        for (int count : new int[] {2000, 30}) {
            List<PastTask> tasks = TASKS.subList(0, count);
            ModelOptions learned = ModelOptions.FITTED
                    .withKernel(Kernel.RBF)
                    .withLengthscales(1)
                    .withTaskLengthscales(1);
            List<Prediction> expected = predict(builder(History.of(tasks)).model(learned));

            List<Prediction> actual = predict(builder(History.of(tasks.subList(0, 5), archive(tasks.subList(5, count))))
                    .model(learned));

            for (int i = 0; i < expected.size(); i++) {
                assertThat(actual.get(i).mean()).isCloseTo(expected.get(i).mean(), within(1e-9));
                assertThat(actual.get(i).sd()).isCloseTo(expected.get(i).sd(), within(1e-9));
            }
        }
    }

    /** Each task is a thousand rows, so that the survey's sample holds only some tasks and half the rows of each. */
    @Test
    void baseModelsOfAnArchiveAreThoseOfOneMachine() {
        List<PastTask> tasks =
                IntStream.range(0, 40).mapToObj(seed -> task(seed, 1000)).toList();
        for (Method method : List.of(Method.BLEND, Method.RGPE)) {
            History archived = History.of(tasks.subList(0, 5), archive(tasks.subList(5, 40)));
            try (Optimizer one = builder(History.of(tasks))
                            .method(method)
                            .model(ModelOptions.FITTED)
                            .build();
                    Optimizer many = builder(archived)
                            .method(method)
                            .model(ModelOptions.FITTED)
                            .build()) {
                Prediction expected = one.predict(List.of(at(0.7))).get(0);
                Prediction actual = many.predict(List.of(at(0.7))).get(0);

                assertThat(actual.mean()).isCloseTo(expected.mean(), within(1e-9));
                assertThat(actual.sd()).isCloseTo(expected.sd(), within(1e-9));
                Map<String, Double> trust = many.trust();
                assertThat(trust).hasSize(40);
                one.trust().forEach((name, share) -> assertThat(trust.get(name)).isCloseTo(share, within(1e-9)));
            }
        }
    }

    @Test
    void anExactModelThatCannotBeIsRefusedBeforeAnyFit() {
        ModelOptions exact = SMOOTH.withHistoryMode(HistoryMode.EXACT);

        assertThatThrownBy(() -> predict(
                        builder(History.of(task(0, 1_000_000))).model(exact).cache(cache)))
                .isInstanceOf(EngineMemoryException.class)
                .hasMessageContaining("1,000,000 rows needs 4,0");
        assertThatThrownBy(() -> predict(builder(History.of(List.of(), archive(TASKS)))
                        .model(exact)
                        .cache(cache)))
                .hasMessageContaining("needs all 40,000 rows");
        assertThat(cache.written).isEmpty();
    }

    @Test
    void anInterruptStopsTheSummaryAndLeavesTheCacheSound() {
        Thread caller = Thread.currentThread();
        Optimizer.Builder interrupted = builder(History.of(TASKS)).cache(cache).progress((stage, rows, total) -> {
            if (stage.equals(Summarizer.STAGE) && rows > 0) {
                caller.interrupt();
            }
        });
        try {
            assertThatThrownBy(() -> predict(interrupted)).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }

        assertThat(cache.written).contains("fit", "points").doesNotContain("posterior");
        assertThat(predict(builder(History.of(TASKS)).cache(cache))).isEqualTo(predict(builder(History.of(TASKS))));
    }
}
