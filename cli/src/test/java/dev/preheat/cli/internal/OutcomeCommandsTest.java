package dev.preheat.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.studies.Study;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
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
