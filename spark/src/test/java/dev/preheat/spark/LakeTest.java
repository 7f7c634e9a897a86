package dev.preheat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Archive;
import dev.preheat.Cache;
import dev.preheat.Method;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Progress;
import dev.preheat.spark.internal.SparkBackend;
import dev.preheat.studies.InputException;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.history.HistoryReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LakeTest extends LocalSpark {
    private static final List<Point> POINTS = List.of(Point.of(Map.of("x0", 0.3)), Point.of(Map.of("x0", 0.9)));

    /** A smooth kernel needs few inducing points, which keeps these tests quick. */
    private Study.Builder study(String name, String history) throws IOException {
        return Study.builder(Studies.write(
                folder.resolve(name + ".toml"), 1, "history = [" + history + "]\n[model]\nkernel = \"rbf\""));
    }

    private static void assertSamePosterior(Study actual, Study expected) {
        List<Prediction> predictions = actual.predict(POINTS);
        for (int i = 0; i < POINTS.size(); i++) {
            assertThat(predictions.get(i).mean())
                    .isCloseTo(expected.predict(POINTS).get(i).mean(), within(1e-8));
            assertThat(predictions.get(i).sd())
                    .isCloseTo(expected.predict(POINTS).get(i).sd(), within(1e-8));
        }
    }

    private Dataset<Row> csv(String name) {
        return SPARK.read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(folder.resolve(name).toString());
    }

    private List<String> notes(String history) throws IOException {
        study("notes", history);
        List<String> notes = new ArrayList<>();
        new SparkBackend(() -> SPARK)
                .open(LiveStudy.read(folder.resolve("notes.toml")), Set.of(), Progress.NONE, notes::add);
        return notes;
    }

    /**
     * Task 50 is in two files, task 3 is the current one, and one task has rows on the driver too. That makes it the latest
     * on Spark, so it is the latest by name too wherever the order counts.
     */
    @ParameterizedTest
    @CsvSource({"WSKG, 89", "AUTO, 89", "BLEND, 7"})
    void textFilesGiveThePosteriorOfOneMachine(Method method, int shared) throws IOException {
        Studies.history(folder.resolve("lake/a.csv"), 1, 0, 51, 400);
        Studies.history(folder.resolve("lake/b.csv"), 1, 50, 40, 400);
        Studies.history(folder.resolve("here.csv"), 1, shared, 1, 5);
        String history = "'here.csv', 'file:lake/*.csv'";
        try (Study one = study("one", history).task("t3").method(method).open();
                Study many = cluster.open(study("many", history).task("t3").method(method))) {
            assertSamePosterior(many, one);
        }
    }

    @Test
    void partitionedParquetGivesThePosteriorOfItsCsv() throws IOException {
        Studies.history(folder.resolve("runs.csv"), 1, 0, 8, 4500);
        Path lake = folder.resolve("a [lake] 100%");
        csv("runs.csv").coalesce(1).write().partitionBy("task").parquet(lake.toString());
        try (Study one = study("one", "'runs.csv'").method(Method.WSKG).open();
                Study many = cluster.open(study("many", "'file:a*'").method(Method.WSKG))) {
            assertSamePosterior(many, one);
            assertThat(many.trust()).containsOnlyKeys(one.trust().keySet());
        }
    }

    @Test
    void filesWithNoTaskColumnAreATaskEach() throws IOException {
        Files.createDirectory(folder.resolve("lake"));
        Files.writeString(folder.resolve("lake/may.csv"), "X0;y\n0,25;1,5\n0,5;2\n", StandardCharsets.UTF_16);
        SPARK.sql("SELECT id / 10 AS x0, id AS y, array(1) AS `a.b` FROM range(6)")
                .write()
                .parquet(folder.resolve("june.parquet").toString());
        try (Study study = cluster.open(study("s", "'file:lake', 'file://" + folder + "/june.parquet'"))) {
            assertThat(study.trust()).containsOnlyKeys("may", "june");
        }
    }

    @Test
    void tasksAreOldestFirstAsOnOneMachine() throws IOException {
        Files.writeString(folder.resolve("a.csv"), "task,day,x0,y\nw2,2025-03-01,0.1,1\nw10,2025-02-01,0.2,1\n");
        Files.writeString(folder.resolve("b.csv"), "task,day,x0,y\nw9,2025-04-01,0.1,1\nw9,2025-01-01,0.2,1\n");
        Map<String, List<String>> orders =
                Map.of("", List.of("w2", "w9", "w10"), "time = 'day'", List.of("w9", "w10", "w2"));
        for (Map.Entry<String, List<String>> order : orders.entrySet()) {
            Path file = Studies.write(
                    folder.resolve("s.toml"), 1, "history = ['file:*.csv']\n[columns]\n" + order.getKey());
            Archive archive = new SparkBackend(() -> SPARK)
                    .open(LiveStudy.read(file), Set.of(), Progress.NONE, note -> {})
                    .orElseThrow()
                    .archive();
            assertThat(archive.oldestFirst(Set.of("w10", "w2", "w9"))).isEqualTo(order.getValue());
        }
    }

    @Test
    void partitionNamesStayText() throws IOException {
        SPARK.sql("SELECT id / 10 AS x0, id AS y, if(id < 3, '01', '1') AS task FROM range(6)")
                .write()
                .partitionBy("task")
                .parquet(folder.resolve("lake").toString());
        try (Study study = cluster.open(study("s", "'file:lake'"))) {
            assertThat(study.trust()).containsOnlyKeys("01", "1");
        }
    }

    @Test
    void skippedRowsAreReportedAsOnOneMachine() throws IOException {
        Files.writeString(folder.resolve("a.csv"), "x0,y\n0.1,1\n0.2,\n7,1\n");
        Files.writeString(folder.resolve("b.csv"), "x0,y\n" + "0.1,1\n".repeat(100_000) + "0.3,nan\n-1,2\n");
        Files.writeString(folder.resolve("c.csv"), "x0,y\n");

        List<String> actual = notes("'file:*.csv'");

        StudyFile file = LiveStudy.read(folder.resolve("notes.toml"));
        List<String> expected = new ArrayList<>();
        new HistoryReader(file.space(), file.columns(), Cache.NONE, Progress.NONE)
                .read(folder, file.history(), expected::add);
        assertThat(actual).hasSize(4).isEqualTo(expected);
    }

    @Test
    void badInputNamesItsFileAndLine() throws IOException {
        Files.writeString(folder.resolve("bad.csv"), "x0,y\n" + "0.1,1\n".repeat(100_000) + "0.3,high\n");
        csv("bad.csv").coalesce(1).write().parquet(folder.resolve("bad.parquet").toString());
        Files.writeString(folder.resolve("fake.parquet"), "x0,y\n0.1,1\n");
        Files.createDirectories(folder.resolve("delta/_delta_log"));

        Map.of(
                        "bad.csv", "bad.csv line 100002: \"y\" is \"high\"; expected a number",
                        "bad.parquet", ".parquet line 100001: \"y\" is \"high\"",
                        "fake.parquet", "fake.parquet: cannot be read as a Parquet table",
                        "absent.csv", "absent.csv: no such file",
                        "delta", "delta: is a Delta table")
                .forEach((name, message) -> assertThatThrownBy(() -> notes("'file:" + name + "'"))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
    }
}
