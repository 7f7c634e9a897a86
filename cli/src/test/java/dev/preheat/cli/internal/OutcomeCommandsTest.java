package dev.preheat.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Point;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutcomeCommandsTest {
    private static final String SINGLE = "objective = 'accuracy'\ngoal = 'maximize'\n";
    private static final String LIMITED = SINGLE + "limits = ['latency <= 20']\n";
    private static final String TWO = "objectives = { accuracy = 'maximize', size = 'minimize' }\n";
    private static final String TRACK = "{'op':'track','params':{'n':1}}";

    @TempDir
    Path folder;

    private Path study;

    private void write(String keys) throws IOException {
        study = Files.writeString(
                folder.resolve("study.toml"), keys + "\n[parameters]\nn = { type = 'int', min = 0, max = 9 }\n");
    }

    private List<String> pipe(String... requests) {
        return Invocation.withInput(String.join("\n", requests).replace('\'', '"'), "pipe", study)
                .succeeded()
                .out()
                .replace("\\\"", "'")
                .lines()
                .toList();
    }

    private List<StoredTrial> trials() {
        try (Study open = Study.open(study)) {
            return open.live().allTrials();
        }
    }

    private static Measured measured(double value) {
        return new Measured(value, null);
    }

    @Test
    void thePipeAndTheCommandStoreTheSameOutcomes() throws IOException {
        write(LIMITED);
        pipe(TRACK, TRACK, "{'op':'tell','id':1,'values':{'latency':12,'accuracy':0.9},'variances':{'accuracy':1e-4}}");
        for (int repeat = 0; repeat < 2; repeat++) {
            Invocation.of(
                            "tell",
                            study,
                            "--trial=2",
                            "--value=accuracy=0.9",
                            "--value=latency=12",
                            "--variance=accuracy=1e-4")
                    .succeeded();
        }

        assertThat(trials()).hasSize(2).allSatisfy(trial -> {
            assertThat(trial.state()).isEqualTo("complete");
            assertThat(trial.outcomes())
                    .isEqualTo(Map.of("accuracy", new Measured(0.9, 1e-4), "latency", measured(12)));
        });
        Invocation.of("tell", study, "--trial=2", "--value=latency=13").refused("already finished");
        Invocation.of("tell", study, "--trial=2", "--value=0.9", "--variance=accuracy=1")
                .refused("name them all");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'value':0.9                               | 'latency' is missing
            'values':{'accuracy':0.9,'latency':null}  | 'latency' is missing
            'values':{'accuracy':0.9,'latncy':12}     | 'latncy' is no outcome
            'values':{'accuracy':0.9,'latency':NaN}   | for 'latency', the value is NaN
            'values':{'accuracy':0.9,'latency':'12'}  | for 'latency', the value is NaN
            'values':{'accuracy':0.9,'latency':1e999} | for 'latency', the value is Infinity
            """)
    void aBadOutcomeIsNamedAndCostsNoOther(String fields, String cause) throws IOException {
        write(LIMITED);
        assertThat(pipe(TRACK, "{'op':'tell','id':1," + fields + "}").get(1))
                .startsWith("{\"error\"")
                .contains(cause, "keeps accuracy 0.9");
        assertThat(trials().get(0).state()).isEqualTo("pending");

        Invocation.of("tell", study, "--trial", 1, "--value", "latency=12").succeeded();

        assertThat(trials().get(0).state()).isEqualTo("complete");
        assertThat(trials().get(0).outcomes())
                .containsEntry("accuracy", measured(0.9))
                .containsEntry("latency", measured(12));
    }

    @Test
    void aCorrectionChangesOnlyTheOutcomesItNames() throws IOException {
        write(TWO);
        assertThat(pipe("{'op':'tell','params':{'n':1},'value':0.9}").get(0)).contains("has no name");
        assertThat(folder.resolve("study.db")).doesNotExist();
        pipe("{'op':'tell','params':{'n':1},'values':{'accuracy':0.9,'size':300}}");

        Invocation.of("tell", study, "--trial=1", "--value=sise=3", "--replace").refused("nothing was stored");
        Invocation.of("tell", study, "--trial=1", "--value=size=3", "--replace").succeeded();

        assertThat(trials().get(0).outcomes()).isEqualTo(Map.of("accuracy", measured(0.9), "size", measured(3)));
    }

    private Invocation run(String script, Object... options) {
        List<Object> args = new ArrayList<>(List.of("run", study, "--json"));
        args.addAll(List.of(options));
        args.addAll(List.of("--", "sh", "-c", "echo \"" + script.replace("'", "\\\"") + "\""));
        return Invocation.of(args.toArray());
    }

    private void tellAll(String task, String other, IntUnaryOperator value) {
        try (Study open = Study.builder(study).task(task).open()) {
            for (int n = 0; n <= 9; n++) {
                open.tell(
                        Point.of(Map.of("n", n)), Map.of("accuracy", (double) n, other, (double) value.applyAsInt(n)));
            }
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void bestKeepsToTheLimitsOfAPastTaskAndSaysWhenNothingDoes() throws IOException {
        write(LIMITED);
        tellAll("past", "latency", n -> 6 * n - 1);

        Map<String, Object> best =
                Invocation.of("best", study, "--task=past", "--json").object();
        assertThat(best).containsEntry("params", Map.of("n", 3L)).doesNotContainKey("warning");
        assertThat(((Map<String, Double>) best.get("means")).get("latency")).isCloseTo(17, within(1.0));
        assertThat((Double) best.get("feasible")).isGreaterThan(0.9);
        Map<String, Object> warm = Invocation.of("best", study, "--json").object();
        assertThat(((Map<String, Long>) warm.get("params")).get("n")).isLessThanOrEqualTo(3);

        write(SINGLE + "limits = ['latency <= -50']");
        assertThat(Invocation.of("best", study, "--task=past").succeeded().out())
                .startsWith("No setting is likely to be feasible");
        assertThat(Invocation.of("best", study, "--task=past", "--json").object())
                .containsKey("warning");
    }

    @Test
    @SuppressWarnings("unchecked")
    void bestGivesTheFrontOfSeveralObjectives() throws IOException {
        write(TWO);
        tellAll("current", "size", n -> (n - 6) * (n - 6));

        List<Map<String, Object>> front = (List<Map<String, Object>>)
                Invocation.of("best", study, "--json").object().get("front");

        assertThat(front)
                .allSatisfy(member -> assertThat(member).containsOnlyKeys("params", "means", "sds", "feasible"))
                .extracting(member -> ((Map<String, Long>) member.get("params")).get("n"))
                .containsExactlyInAnyOrder(6L, 7L, 8L, 9L);
        assertThat(Invocation.of("best", study).succeeded().out())
                .hasLineCount(5)
                .startsWith("accuracy");
    }

    @Test
    void aLimitCanBeAddedToAStudyThatHasResults() throws IOException {
        write(SINGLE);
        pipe("{'op':'tell','params':{'n':1},'value':1}", "{'op':'tell','params':{'n':8},'value':8}");
        assertThat(Invocation.of("best", study, "--json").object()).containsOnlyKeys("params", "mean", "sd", "trust");
        write(LIMITED);

        assertThat(pipe("{'op':'ask'}", "{'op':'tell','id':3,'values':{'accuracy':4,'latency':3}}", "{'op':'best'}"))
                .noneMatch(reply -> reply.contains("error"));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aRunStopsAtItsCost() throws IOException {
        write(SINGLE);
        run("1", "--budget-cost", 5).refused("needs a study that names one");
        write(SINGLE + "cost = 'hours'");

        for (int repeat = 0; repeat < 2; repeat++) {
            assertThat(run("{'values':{'accuracy':{n},'hours':2}}", "--budget-cost", 5)
                            .object())
                    .containsEntry("complete", 3L)
                    .containsEntry("cost", 6.0);
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aRunTimesSecondsAndKeepsTheOutcomesOfAnIncompleteTrial() throws IOException {
        write(LIMITED + "cost = 'seconds'");
        run("{'values':{'accuracy':1,'latency':2,'seconds':77}}", "--budget", 1).succeeded();
        run("{'values':{'accuracy':1,'latency':2,'log':'ok'}}", "--budget", 2).succeeded();

        assertThat(run("{'values':{'accuracy':0.5,'latency':NaN}}", "--budget", 3)
                        .err())
                .contains("keeping accuracy 0.5", "for \"latency\", the value is NaN");
        assertThat(trials()).extracting(StoredTrial::state).containsExactly("complete", "complete", "failed");
        assertThat(trials().get(0).outcomes()).containsEntry("seconds", measured(77));
        assertThat(trials().get(1).outcomes().get("seconds").value())
                .isPositive()
                .isNotEqualTo(77);
        assertThat(trials().get(2).outcomes()).containsOnlyKeys("accuracy", "seconds");
    }

    @Test
    void statusTakesTheBestWithinTheLimits() throws IOException {
        write(LIMITED);
        pipe(
                "{'op':'tell','params':{'n':1},'values':{'accuracy':0.5,'latency':20}}",
                "{'op':'tell','params':{'n':2},'values':{'accuracy':0.9,'latency':21}}");

        assertThat(Invocation.of("status", study).succeeded().out()).contains("0.5 (trial 1)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            objectives = { a = 'maximize' }; goal = 'maximize'   | line 2: "objectives" takes the place
            objectives = ['a', 'b']                              | expected a table such as
            objectives = { a = 'up' }                            | expected one of maximize, minimize
            objectives = {}                                      | there are 0 objectives
            objectives = { n = 'minimize' }                      | both an objective and a parameter
            objectives = { a = 'minimize' }; limits = 'n <= 3'   | line 2: "n" is a parameter
            objectives = { a = 'minimize' }; limits = 'b <= low' | line 2:
            objectives = { a = 'minimize' }; cost = 'n'          | both the cost and a parameter
            """)
    void refusesKeysThatMakeNoSense(String keys, String cause) throws IOException {
        write(keys.replace("; ", "\n"));
        Invocation.of("status", study).refused(cause);
    }
}
