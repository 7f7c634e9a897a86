package dev.preheat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Method;
import dev.preheat.Point;
import dev.preheat.studies.InputException;
import dev.preheat.studies.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Files such as pandas writes, and Spark does not. */
class ParquetTypesTest extends LocalSpark {
    private static final long NOON = 1_767_614_400_000_000_000L;

    private void write(String name, String columns, List<?>... rows) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType(
                "message m { optional " + columns.replace(";", "; optional ") + "; }");
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new Path(folder + "/" + name))
                .withType(schema)
                .build()) {
            for (List<?> row : rows) {
                Group group = new SimpleGroup(schema);
                for (int i = 0; i < row.size(); i++) {
                    if (row.get(i) instanceof Long whole) {
                        group.add(i, whole);
                    } else {
                        group.add(i, (Double) row.get(i));
                    }
                }
                writer.write(group);
            }
        }
    }

    private Study open(String history) throws IOException {
        return cluster.open(Study.builder(Studies.write(folder.resolve("s.toml"), 1, "history = ['" + history + "']"))
                .method(Method.WSKG));
    }

    private void read(String history) throws IOException {
        try (Study study = open(history)) {
            assertThat(study.trust()).isNotEmpty();
        }
    }

    @Test
    void unusedColumnsMayBeOfAnyTypeAndNumbersOfAnotherInEachFile() throws IOException {
        write(
                "a [lake]/task=a/1.parquet",
                "double x0; int64 y; int64 at (TIMESTAMP(NANOS,false)); int64 clock (TIME(NANOS,false))",
                List.of(0.1, 1L, NOON, 5L),
                List.of(0.6, 4L, NOON, 5L));
        write("a [lake]/task=a/2.parquet", "double y; double X0; double at", List.of(2.5, 0.3, 0.0));
        write("a [lake]/task=b/1.parquet", "int64 x0; double y", List.of(0L, 0.5), List.of(1L, 3.25));
        Files.writeString(folder.resolve("same.csv"), "task,x0,y\na,0.1,1\na,0.6,4\na,0.3,2.5\nb,0,0.5\nb,1,3.25\n");
        List<Point> at = List.of(Point.of(Map.of("x0", 0.4)));
        double expected;
        try (Study text = open("same.csv")) {
            expected = text.predict(at).get(0).mean();
        }
        try (Study study = open("file:a*")) {
            assertThat(study.trust()).containsOnlyKeys("a", "b");
            assertThat(study.predict(at).get(0).mean()).isCloseTo(expected, within(1e-8));
        }
        assertThat(SPARK.conf().get("spark.sql.legacy.parquet.nanosAsLong")).isEqualTo("false");
    }

    @Test
    void aTaskNumberedInTwoTypesIsOneTask() throws IOException {
        write("1.parquet", "int64 task; double x0; double y", List.of(3L, 0.1, 1.0));
        write("2.parquet", "double task; double x0; double y", List.of(3.0, 0.2, 2.0), List.of(3.5, 0.3, 2.0));
        try (Study study = open("file:*.parquet")) {
            assertThat(study.trust()).containsOnlyKeys("3", "3.5");
        }
    }

    @Test
    void nanosecondsInUseAreReadAsATime() throws IOException {
        write("1.parquet", "int64 task (TIMESTAMP(NANOS,false)); double x0; double y", List.of(NOON, 0.1, 1.0));
        write("2.parquet", "int64 task (TIMESTAMP(MICROS,false)); double x0; double y", List.of(NOON / 1000, 0.2, 2.0));
        try (Study study = open("file:*.parquet")) {
            assertThat(study.trust()).containsOnlyKeys("2026-01-05 12:00:00");
        }
    }

    @Test
    void aUsedColumnThatSparkCannotReadIsNamedWithItsFile() throws IOException {
        write("1.parquet", "double x0; fixed_len_byte_array(12) y (INTERVAL)", List.of(0.1));
        assertThatThrownBy(() -> read("file:1.parquet"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("1.parquet: \"y\" has the Parquet type INTERVAL");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFileWhoseNameJavaCannotReadIsNotPassedOver() throws Exception {
        String name = "\"$(printf 'lake/gr\\366\\337e.csv')\"";
        Files.createDirectory(folder.resolve("lake"));
        shell("echo x0,y > " + name);
        try {
            for (String history : List.of("file:lake", "file:l*/*.csv")) {
                assertThatThrownBy(() -> read(history)).hasMessageContaining("has bytes that cannot be read");
            }
        } finally {
            shell("rm " + name);
        }
    }

    private void shell(String script) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", script)
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
    }
}
