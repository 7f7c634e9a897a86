package dev.preheat.studies.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Distribution;
import dev.preheat.Goal;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Parameter;
import dev.preheat.Role;
import dev.preheat.engine.Kernel;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Columns;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFileTest {
    private static final String FULL = """
            objective = "profit"
            goal = "minimize"
            method = "wskg"
            task = "Köln"
            seed = 7
            history = ["old/*.csv", "more.csv"]
            constraints = [
              "z + b <= 10",
              "z >= 1",
            ]
            [parameters]
            z = { type = "int", min = 0, max = 20 }
            b = { type = "real", min = 1e-4, max = 10, log = true }
            kernel = { type = "choice", values = ["linear", "rbf", 3, true] }
            "a.gamma" = { type = "real", min = 0.1, max = 9.0, when = { kernel = ["rbf", 3] } }
            [columns]
            task = "week"
            variance = "s2"
            [model]
            kernel = "rbf"
            structure = "direct"
            history = "summary"
            mean = 1
            variance = 2.0
            lengthscales = [4.0, 1.5, 1, 2]
            task_variance = 0.3
            task_lengthscales = [5, 6, 7, 8]
            noise = 0.05
            """;

    private static final String HEAD = """
            objective = "y"
            goal = "maximize"
            [parameters]
            x = { type = "real", min = 0, max = 1 }
            """;

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    private StudyFile read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    private StudyFile read(byte[] bytes) throws IOException {
        return StudyFile.read(Files.write(folder.resolve("my.study.toml"), bytes), notes::add);
    }

    @Test
    void readsEveryKey() throws IOException {
        StudyFile study = read(FULL);

        assertThat(study.goal()).isEqualTo(Goal.MINIMIZE);
        assertThat(study.method()).isEqualTo(Method.WSKG);
        assertThat(study.task()).isEqualTo("Köln");
        assertThat(study.seed()).isEqualTo(7);
        assertThat(study.history()).containsExactly("old/*.csv", "more.csv");
        assertThat(study.columns()).isEqualTo(new Columns("profit", "week", "s2"));
        assertThat(study.store()).isEqualTo(folder.resolve("my.study.db"));
        assertThat(study.space().constraints()).containsExactly("z + b <= 10", "z >= 1");
        assertThat(study.space().parameters())
                .containsExactly(
                        Parameter.integer("z", 0, 20),
                        Parameter.real("b", 1e-4, 10).log(),
                        Parameter.choice("kernel", List.of("linear", "rbf", 3, true)),
                        Parameter.real("a.gamma", 0.1, 9).when("kernel", "rbf", 3));
        assertThat(study.model())
                .usingRecursiveComparison()
                .isEqualTo(ModelOptions.FITTED
                        .withKernel(Kernel.RBF)
                        .withStructure(ModelOptions.Structure.DIRECT)
                        .withHistoryMode(ModelOptions.HistoryMode.SUMMARY)
                        .withMean(1)
                        .withVariance(2)
                        .withLengthscales(4, 1.5, 1, 2)
                        .withTaskVariance(0.3)
                        .withTaskLengthscales(5, 6, 7, 8)
                        .withNoise(0.05));
    }

    @Test
    void fillsInDefaults() throws IOException {
        StudyFile study = read(HEAD);

        assertThat(study.method()).isEqualTo(Method.AUTO);
        assertThat(study.task()).isEqualTo("current");
        assertThat(study.seed()).isZero();
        assertThat(study.history()).isEmpty();
        assertThat(study.model()).isSameAs(ModelOptions.FITTED);
    }

    @Test
    void takesMissingBoundsFromTheDistribution() throws IOException {
        Files.writeString(folder.resolve("seen.csv"), "s\n3\n9\n4\n");
        StudyFile study = read(HEAD + """
                n = { type = "real", role = "environment", distribution = { normal = [10, 2] }, min = 5 }
                u = { type = "int", role = "environment", distribution = { uniform = [0.5, 3.5] } }
                p = { type = "real", role = "environment", distribution = { poisson = 4 } }
                s = { type = "real", role = "environment", distribution = { samples = "seen.csv" } }
                """);

        assertThat(study.space().parameters().subList(1, 5))
                .containsExactly(
                        environment(Parameter.real("n", 5, 18), new Distribution.Normal(10, 2)),
                        environment(Parameter.integer("u", 0, 4), new Distribution.Uniform(0.5, 3.5)),
                        Parameter.environment("p", new Distribution.Poisson(4)),
                        environment(Parameter.real("s", 3, 9), new Distribution.Samples(List.of(3.0, 9.0, 4.0))));
    }

    private static Parameter environment(Parameter parameter, Distribution distribution) {
        return parameter.role(Role.ENVIRONMENT).distribution(distribution);
    }

    @Test
    void saysWhichCandidatesCannotBeSuggested() throws IOException {
        Files.writeString(folder.resolve("grid.csv"), "x\n0.1\n0.5\n7\n");

        assertThat(read("candidates = \"grid.csv\"\n" + HEAD).space().candidates())
                .hasSize(3);
        assertThat(notes).anyMatch(note -> note.contains("1 of 3"));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "windows-1252,false"})
    void readsTheSameAsWindowsSavesIt(String charset, boolean mark) throws IOException {
        String saved = (mark ? "\uFEFF" : "") + FULL.replace("\n", "\r\n");

        assertThat(read(saved.getBytes(Charset.forName(charset))))
                .hasToString(read(FULL).toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            seed = 7             | sede = 7             | 5  | unknown key "sede"; the nearest known key is "seed"
            noise =              | Noice =              | 28 | nearest known key is "noise"
            log = true           | lg = true            | 13 | in "parameters.b"; the nearest known key is "log"
            "minimize"           | "minimise"           | 2  | expected one of maximize, minimize
            "minimize"           | minimize             | 2  | text needs quotes
            "minimize"           | “minimize”           | 2  | straight quotes
            old/*.csv            | old\\x.csv           | 6  | write a path with /
            noise = 0.05         | noise = 0,05         | 28 | decimals with a point
            max = 20             | max = "20"           | 12 | without quotes
            max = 20             | max = 20.5           | 12 | expected a whole number
            max = 20             | max = -1             | 12 | min below max
            max = 20             | max = 20, step = 0.5 | 12 | step of 0.5; expected a whole number
            "choice"             | "choice", step = 1   | 14 | does not apply to a choice
            "int"                | "ordinal"            | 12 | does not apply to an ordinal
            max = 9.0            | max = inf            | 15 | expected a finite number
            min = 1e-4           | min = 0              | 13 | above zero
            `, max = 20`         | ``                   | 12 | "parameters.z.max" is missing
            min = 0, max = 20    | values = [1, 2]      | 12 | does not apply to a number
            when = { kernel      | when = { kernal      | 15 | depends on "kernal"
            "z >= 1"             | "zz >= 1"            | 9  | zz
            "z >= 1"             | "z >= 11"            | 7  | no point within the bounds
            [5, 6, 7, 8]         | [5, 6]               | 27 | expected a list of 4
            variance = 2.0       | variance = -2        | 24 | above zero
            "wskg"               | "sbo"                | 3  | needs a parameter whose role is environment
            "profit"             | "z"                  | 1  | both the objective and a parameter
            [columns]            | seed = 3             | 16 | move it above the first table
            seed = 7             | task = "again"       | 5  | task
            """)
    void namesTheLineAndTheCause(String from, String to, int line, String cause) {
        assertThatThrownBy(() -> read(FULL.replace(from, to)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("my.study.toml line " + line + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void readsStepsOrdinalsAndFixedParameters() throws IOException {
        String more = """
                dropout = { type = "real", min = 0.0, max = 0.5, step = 0.1 }
                batch = { type = "ordinal", values = [16, 32], log = true }
                size = { type = "ordinal", values = ["small", "large"] }
                held = { type = "real", min = 0.01, max = 0.01 }
                epochs = { type = "int", min = 1, max = 50, role = "fidelity" }
                """;

        assertThat(read(HEAD + more).space().parameters())
                .endsWith(
                        Parameter.real("dropout", 0, 0.5).step(0.1),
                        Parameter.ordinal("batch", List.of(16, 32)).log(),
                        Parameter.ordinal("size", List.of("small", "large")),
                        Parameter.real("held", 0.01, 0.01),
                        Parameter.integer("epochs", 1, 50).fidelity());
    }

    @Test
    void refusesHugeAndDeeplyNestedFiles() {
        assertThatThrownBy(() -> read("# padding\n".repeat(200_000))).hasMessageContaining("too large");
        assertThatThrownBy(() -> read("seed = " + "[".repeat(100_000))).isInstanceOf(InputException.class);
    }

    @Test
    void anyDamageGivesAStudyOrAnInputError() throws IOException {
        String[] pieces = {
            "", "\"", "[", "]", "{", "}", "=", ",", ".", "\n", "-", "0", "1e999", "nan", "\0", "\\", "2020-01-01"
        };
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 400; round++) {
            int at = random.nextInt(FULL.length() - 4);
            try {
                read(FULL.substring(0, at)
                        + pieces[random.nextInt(pieces.length)]
                        + FULL.substring(at + random.nextInt(4)));
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 399);
    }
}
