package dev.preheat.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyCommandsTest {
    private static final String STUDY = """
            objective = "y"
            goal = "minimize"
            [parameters]
            n = { type = "int", min = 0, max = 5 }
            """;

    @TempDir
    Path folder;

    private Path study;

    @BeforeEach
    void writeStudy() throws IOException {
        study = write("study.toml", STUDY);
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private List<String> pipe(String requests) {
        return Invocation.withInput(requests, "pipe", study)
                .succeeded()
                .out()
                .lines()
                .toList();
    }

    @Test
    void asksUntilTheSpaceIsUsedUpAndSaysSo() {
        assertThat(Invocation.of("ask", study, "-n", 4).succeeded().out())
                .hasLineCount(4)
                .startsWith("trial 1  n=");

        Invocation rest = Invocation.of("ask", study, "-n", 4, "--json");

        assertThat((List<?>) rest.object().get("trials")).hasSize(2);
        assertThat(rest.err()).contains("used up");
        assertThat(pipe("{\"op\":\"ask\"}")).containsExactly("{\"trials\":[]}");
    }

    @Test
    void tellsNegativeValuesAndRefusesConflicts() {
        Invocation.of("ask", study).succeeded();
        for (int repeat = 0; repeat < 2; repeat++) {
            assertThat(Invocation.of("tell", study, "--trial", 1, "--value", "-1e-3", "--json")
                            .object())
                    .containsEntry("ok", true);
        }
        Invocation.of("tell", study, "--trial", 1, "--failed").refused("already finished");

        assertThat(Invocation.of("export", study, "--json").array())
                .singleElement()
                .satisfies(trial -> assertThat(trial).containsEntry("value", -0.001));
    }

    @Test
    void badUsageAndBadInputExitWithTwo() throws IOException {
        Invocation.of("ask").refused("STUDY");
        Invocation.of("asks", study).refused("Did you mean");
        Invocation.of("ask", folder.resolve("none.toml")).refused("none.toml");
        Invocation.of("ask", study, "-n", 0).refused("expected 1 to");
        Invocation.of("ask", study, "--engine", "gpu").refused("no engine is named");
        Invocation.of("ask", study, "--method", "levi").refused("role is context");
        Invocation.of("tell", study, "--trial", 1).refused("needs a value");
        Invocation.of("tell", study, "--trial", 1, "--value", "NaN").refused("finite");
        Invocation.of("tell", study, "--trial", 1, "--value", 1).refused("no trial 1");
        Invocation.of("best", study, "--context", "n=1").refused("not a context parameter");
        Invocation.of("run", study, "--budget", 1, "--timeout", "soon", "--", "true")
                .refused("such as 90s");
        Invocation.of("pipe", write("lost.toml", "history = \"gone.csv\"\n" + STUDY))
                .refused("gone.csv");
        assertThat(folder.resolve("study.db")).doesNotExist();
    }

    @Test
    void onlyVerboseShowsAStackTrace() {
        Invocation plain = Invocation.of("best", study);

        assertThat(plain.status()).isEqualTo(1);
        assertThat(plain.err()).hasLineCount(1).contains("no result yet");
        assertThat(Invocation.of("best", study, "--verbose").err()).contains("\tat dev.preheat.");
    }

    @Test
    void thePipeAnswersEveryLineAndOutlivesEveryError() {
        List<String> wrong = List.of(
                "",
                "ask",
                "[1]",
                "{\"op\":\"ask\"",
                "{\"op\":\"ask\"} {\"op\":\"ask\"}",
                "{\"op\":\"quit\"}",
                "{\"op\":\"ask\",\"n\":1.5}",
                "{\"op\":\"ask\",\"n\":4294967297}",
                "{\"op\":\"best\"}",
                "{\"op\":\"tell\",\"id\":1,\"value\":1}",
                "{\"op\":\"tell\",\"params\":{\"n\":1},\"value\":NaN}",
                "{\"op\":\"tell\",\"params\":{\"n\":1},\"value\":\"1\"}",
                "{\"op\":\"tell\",\"params\":{\"n\":1},\"value\":1,\"value\":2}",
                "{\"op\":\"tell\",\"params\":{\"n\":1},\"value\":1,\"varience\":2}",
                "{\"op\":\"tell\",\"params\":{\"n\":1},\"value\":1,\"failed\":true}",
                "{\"op\":\"tell\",\"params\":{\"n\":[1]},\"value\":1}",
                "{\"op\":\"tell\",\"params\":{},\"value\":1}",
                "{\"op\":" + "[".repeat(5000),
                "{\"op\":\"ask\"" + " ".repeat(1 << 20) + "}");

        List<String> replies = pipe(String.join("\n", wrong) + "\n{\"op\":\"ask\",\"n\":null}\r\n");

        assertThat(replies).hasSize(wrong.size() + 1);
        assertThat(replies.subList(0, wrong.size()))
                .allMatch(reply -> reply.startsWith("{\"error\":\"") && !reply.contains("unexpected dev."));
        assertThat(replies.get(wrong.size())).startsWith("{\"trials\":[{\"id\":1,\"params\":{\"n\":");
    }

    @Test
    void predictsWhatAFixedModelGivesByHand() throws IOException {
        write("study.toml", "method = \"kg\"\n" + STUDY + """
                [model]
                kernel = "rbf"
                structure = "direct"
                mean = 0
                variance = 3
                lengthscales = [2]
                noise = 1
                """);
        assertThat(pipe("{\"op\":\"tell\",\"params\":{\"n\":1},\"value\":8}")).containsExactly("{\"ok\":true}");

        List<Map<String, Object>> rows = Invocation.of(
                        "predict", study, "--at", write("at.csv", "n\n3\n1\n"), "--kg", "--json")
                .array();

        // With k the prior covariance to the one result, the mean is 8k / 4 and the variance 3 − k² / 4.
        double k = 3 * Math.exp(-0.5);
        assertThat((Double) rows.get(0).get("mean")).isCloseTo(2 * k, within(1e-9));
        assertThat((Double) rows.get(0).get("sd")).isCloseTo(Math.sqrt(3 - k * k / 4), within(1e-9));
        assertThat((Double) rows.get(1).get("mean")).isCloseTo(6, within(1e-9));
        assertThat((Double) rows.get(0).get("kg")).isPositive();
    }

    @Test
    void bestNeedsAndUsesTheContext() throws IOException {
        StringBuilder table = new StringBuilder("task,n,site,y\n");
        for (int n = 0; n <= 5; n++) {
            table.append("current,%d,north,%d\ncurrent,%d,south,%d\n".formatted(n, n, n, 5 - n));
        }
        write("old.csv", table.toString());
        write(
                "study.toml",
                "history = \"old.csv\"\n" + STUDY
                        + "site = { type = \"choice\", values = [\"north\", \"south\"], role = \"context\" }");

        Invocation.of("best", study).refused("give a value for site");
        assertThat(Invocation.of("best", study, "--context", "site=north", "--json")
                        .object())
                .containsEntry("params", Map.of("n", 0L));
        assertThat(pipe("{\"op\":\"best\",\"context\":{\"site\":\"south\"}}").get(0))
                .startsWith("{\"params\":{\"n\":5}");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aRunsExportReadsBackAsTheSameHistory() throws IOException {
        String script = "[ {n} != 5 ] && echo $(( ({n} - 2) * ({n} - 2) ))";
        Invocation run = Invocation.of(
                "run", study, "--task", "=1+1", "--budget", 9, "--parallel", 2, "--json", "--", "sh", "-c", script);
        assertThat(run.object())
                .containsEntry("params", Map.of("n", 2L))
                .containsEntry("complete", 5L)
                .containsEntry("failed", 1L);
        assertThat(run.err()).contains("failed at n=5", "used up");
        Map<String, Object> fromStore = Invocation.of("best", study, "--json").object();
        assertThat(fromStore.get("trust")).asString().startsWith("{=1+1=");

        String csv = Invocation.of("export", study).succeeded().out();
        write("all.csv", csv);
        write("study.toml", "history = \"all.csv\"\n" + STUDY);
        Path copy = write("copy.toml", "history = \"all.csv\"\n" + STUDY);

        assertThat(csv).hasLineCount(7).doesNotContain("\n=");
        assertThat(Invocation.of("best", study, "--json").object()).isEqualTo(fromStore);
        assertThat(Invocation.of("best", copy, "--json").object()).containsEntry("params", fromStore.get("params"));
    }

    @Test
    @SuppressWarnings("unchecked")
    void historyOnTheCommandLineAddsToTheFiles() throws IOException {
        for (String task : List.of("a", "b", "c")) {
            write(task + ".csv", "task,n,y\n%1$s,0,4\n%1$s,2,0\n%1$s,5,9\n".formatted(task));
        }
        write("study.toml", "history = \"a.csv\"\n" + STUDY);
        Path relative = Path.of("").toAbsolutePath().relativize(folder.resolve("b.csv"));

        Map<String, Object> best = Invocation.of(
                        "best", study, "--history", relative, "--history", folder + "/c*", "--json")
                .object();

        assertThat((Map<String, Object>) best.get("trust")).containsOnlyKeys("a", "b", "c");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "w = { type = 'real', min = 0, max = 1 }",
                "w = { type = 'real', min = 0, max = 1, role = 'context' }",
                "w = { type = 'real', role = 'environment', distribution = { normal = [0.5, 0.1] } }"
            })
    void whatIsPrintedIsShortAndIsWhatIsStored(String other) throws IOException {
        write("study.toml", STUDY.replace("n = { type = \"int\"", "x = { type = \"real\"") + other);
        String asked = Invocation.of("ask", study, "-n", 6).succeeded().out();

        assertThat(asked).doesNotContainPattern("\\.\\d{7}");
        for (Map<String, Object> trial :
                Invocation.of("export", study, "--json").array()) {
            double x = (Double) ((Map<?, ?>) trial.get("params")).get("x");
            assertThat(asked).contains("trial " + trial.get("id") + "  x=" + x + " ");
            Invocation.of("tell", study, "--trial", trial.get("id"), "--value", Math.pow(x - 2.2, 2))
                    .succeeded();
        }
        Invocation best = other.contains("context")
                ? Invocation.of("best", study, "--context", "w=0.5")
                : Invocation.of("best", study);
        assertThat(best.succeeded().out().lines().findFirst().orElseThrow())
                .contains("x=")
                .doesNotContainPattern("\\.\\d{7}");
    }

    @Test
    void listsTheEngines() {
        assertThat(Invocation.of("engines", "--engine", "ejml", "--json").array())
                .singleElement()
                .satisfies(engine -> assertThat(engine)
                        .containsOnlyKeys("name", "available", "reason")
                        .containsEntry("available", true));
    }
}
