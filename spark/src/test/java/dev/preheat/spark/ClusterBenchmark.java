package dev.preheat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.Method;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.Budget;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.Runner;
import dev.preheat.studies.internal.run.CommandEvaluator;
import dev.preheat.studies.internal.run.CommandTemplate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Takes the figures in docs/spark.md, with this process as the driver of a {@link Standalone} cluster. */
class ClusterBenchmark {
    private static final int PARAMETERS = 8;
    private static final int TRIALS = 200;

    private final AtomicLong received = new AtomicLong();

    @TempDir
    private Path folder;

    private int studies;

    @Test
    void measure() throws Exception {
        try (Standalone standalone = new Standalone(1)) {
            SparkSession spark = SparkSession.builder()
                    .master(standalone.address)
                    .config("spark.driver.host", "127.0.0.1")
                    .config("spark.ui.enabled", false)
                    .config("spark.executor.memory", "2g")
                    .config("spark.jars", Standalone.APPLICATION.toString())
                    .getOrCreate();
            try {
                spark.sparkContext().addSparkListener(new SparkListener() {
                    @Override
                    public void onTaskEnd(SparkListenerTaskEnd end) {
                        received.addAndGet(end.taskMetrics().resultSize());
                    }
                });
                Cluster cluster = Cluster.of(spark);
                System.out.printf(
                        "median trial: %.1f ms alone, %.1f ms on Spark%n",
                        trialMillis(study("").open()), trialMillis(cluster.open(study(""))));
                for (int[] shape : new int[][] {{10_000, 100}, {1000, 250}, {1000, 1000}, {1000, 4000}}) {
                    String name = shape[0] + "x" + shape[1];
                    for (int file = 0; file < 10; file++) {
                        Studies.history(
                                folder.resolve(name + "/" + file + ".csv"),
                                PARAMETERS,
                                file * shape[0] / 10,
                                shape[0] / 10,
                                shape[1]);
                    }
                    for (Method method : List.of(Method.WSKG, Method.BLEND)) {
                        compare(spark, name, method);
                    }
                }
            } finally {
                spark.stop();
            }
        }
    }

    private Study.Builder study(String history) throws Exception {
        return Study.builder(
                        Studies.write(folder.resolve(studies++ + ".toml"), PARAMETERS, "history = [" + history + "]"))
                .method(Method.RANDOM);
    }

    /** Returns the median time from one stored result to the next, for a command that does nothing. */
    private static double trialMillis(Study study) {
        try (study) {
            LiveStudy live = study.live();
            List<Long> times = new ArrayList<>();
            CommandEvaluator echo = new CommandEvaluator(new CommandTemplate(List.of("echo", "1"), study.space()));
            Runner.run(live, echo, Budget.of(TRIALS), 1, (trial, soFar) -> times.add(System.nanoTime()));
            return IntStream.range(1, TRIALS)
                            .mapToLong(i -> times.get(i) - times.get(i - 1))
                            .sorted()
                            .toArray()[TRIALS / 2]
                    / 1e6;
        }
    }

    private void compare(SparkSession spark, String name, Method method) throws Exception {
        Random random = new Random(1);
        List<Point> points = IntStream.range(0, 200)
                .mapToObj(i -> IntStream.range(0, PARAMETERS)
                        .boxed()
                        .collect(Collectors.toMap(p -> "x" + p, p -> random.nextDouble())))
                .map((Map<String, Double> values) -> Point.of(values))
                .toList();
        String history = "'file:" + name + "'";
        try (Study one = study(history).method(method).open();
                Study many = Cluster.of(spark).open(study(history).method(method))) {
            spark.sparkContext().listenerBus().waitUntilEmpty();
            received.set(0);
            long start = System.nanoTime();
            List<Prediction> actual = many.predict(points);
            long middle = System.nanoTime();
            List<Prediction> expected = one.predict(points);
            long end = System.nanoTime();
            double difference = IntStream.range(0, points.size())
                    .mapToDouble(i -> Math.max(
                            Math.abs(actual.get(i).mean() - expected.get(i).mean()),
                            Math.abs(actual.get(i).sd() - expected.get(i).sd())))
                    .max()
                    .orElseThrow();
            System.out.printf(
                    "%s tasks x rows, %s: %.1f s on Spark, %.1f s alone, %.1f MB to the driver, largest difference %.1e%n",
                    name, method, (middle - start) / 1e9, (end - middle) / 1e9, received.get() / 1e6, difference);
            assertThat(difference).isLessThan(1e-8);
        }
    }
}
