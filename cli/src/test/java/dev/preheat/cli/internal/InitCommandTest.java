package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.studies.internal.Backend;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitCommandTest {
    @TempDir
    Path folder;

    private Path runs;
    private Path study;

    @BeforeEach
    void writeRuns() throws IOException {
        runs = Files.writeString(
                Files.createDirectory(folder.resolve("old runs")).resolve("may.csv"), """
                number,value,params_kernel,params_gamma,state
                0,0.5,rbf,0.25,COMPLETE
                1,0.7,linear,,COMPLETE
                2,9.9,rbf,0.5,PRUNED
                3,0.6,rbf,0.75,COMPLETE
                """);
        study = folder.resolve("tuning").resolve("study.toml");
    }

    @Test
    void writesAStudyWhoseFirstAskWorks() {
        Invocation init = Invocation.of("init", runs, "--goal", "maximize", "--out", study, "--json");
        assertThat(init.object()).containsEntry("objective", "value").containsEntry("rows", 3L);
        assertThat(init.err()).contains("1 row skipped, in the state \"PRUNED\" (line 4)");
        assertThat(study).content().contains("history = [\"../old runs/may.csv\"]", "when = { kernel = \"rbf\" }");
        assertThat(Invocation.of("ask", study, "--json", "--engine", "ejml")
                        .succeeded()
                        .out())
                .contains("\"kernel\"");
    }

    @Test
    void keepsAGlobSoThatLaterFilesCount() {
        Invocation.of("init", folder + "/old*/*.csv", "--goal", "minimize", "--out", study)
                .succeeded();
        assertThat(study).content().contains("history = [\"../old*/*.csv\"]");
    }

    @Test
    void asksForTheGoalAtATerminalAndForTheOptionElsewhere() {
        Invocation.of("init", runs, "--out", study).refused("add --goal maximize or --goal minimize");
        assertThat(study).doesNotExist();

        ByteArrayOutputStream err = new ByteArrayOutputStream();
        ByteArrayInputStream answers = new ByteArrayInputStream("what?\nMin\n".getBytes(UTF_8));
        Terminal terminal = new Terminal(answers, new ByteArrayOutputStream(), err, true);
        assertThat(Main.run(terminal, Backend.LOCAL, "init", runs.toString(), "--out", study.toString()))
                .isZero();
        assertThat(err.toString(UTF_8)).contains("Maximize or minimize \"value\"?");
        assertThat(study).content().contains("goal = \"minimize\"");
    }

    @Test
    void asksAboutDoubtfulColumnsAtATerminalAndNamesThemElsewhere() throws IOException {
        Files.writeString(runs, "temp,amps,volts,yield\n60,19.2,1.01,41\n80,21.4,1.07,66\n70,20.1,0.93,52\n");
        Invocation quiet = Invocation.of("init", runs, "--goal", "maximize", "--out", study, "--json");
        assertThat(quiet.object()).containsEntry("doubtful", List.of("amps", "volts"));
        assertThat(quiet.err()).contains("--ignore \"amps,volts\"");

        Files.delete(study);
        assertThat(Invocation.of("init", runs, "--goal", "maximize", "--out", study, "--json", "--ignore", "amps,volts")
                        .object())
                .containsEntry("parameters", List.of("temp"));

        Files.delete(study);
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        ByteArrayInputStream answers = new ByteArrayInputStream("no\n\nmax\n".getBytes(UTF_8));
        Terminal terminal = new Terminal(answers, new ByteArrayOutputStream(), err, true);
        assertThat(Main.run(terminal, Backend.LOCAL, "init", runs.toString(), "--out", study.toString()))
                .isZero();
        assertThat(err.toString(UTF_8)).contains("Is \"amps\" a setting").doesNotContain("doubtful");
        assertThat(study).content().contains("\n# amps = ", "\nvolts = ", "goal = \"maximize\"");
    }

    @Test
    void readsSeveralObjectivesAsOneStudy() throws IOException {
        Files.writeString(
                runs, "number,values_acc,values_size,params_x,state\n0,0.5,9,0.2,COMPLETE\n1,0.7,30,0.9,COMPLETE\n");
        Invocation.of("init", runs, "--goal", "maximize", "--out", study).refused("1 goal for 2 objectives");
        assertThat(Invocation.of("init", runs, "--goal", "maximize,minimize", "--out", study, "--json")
                        .object())
                .containsEntry("parameters", List.of("x"))
                .containsEntry("rows", 2L);
        assertThat(study).content().contains("objectives = { values_acc = \"maximize\", values_size = \"minimize\" }");
        Invocation.of("ask", study, "--engine", "ejml").succeeded();
        Invocation.of("tell", study, "--trial", 1, "--value", "values_acc=0.6", "--value", "values_size=12")
                .succeeded();
        assertThat(Invocation.of("export", study).succeeded().out()).endsWith(",0.6,,12,\n");
        assertThat(Invocation.of("export", study, "--json").array().get(0))
                .containsEntry("values", Map.of("values_acc", 0.6, "values_size", 12.0));
    }

    @Test
    void overwritesNothingAndClaimsNoOtherDatabaseAsItsStore() throws IOException {
        Invocation.of("init", runs, "--goal", "maximize", "--out", runs).refused("exists already");
        Files.createFile(folder.resolve("optuna.db"));
        Invocation.of("init", runs, "--goal", "maximize", "--out", folder.resolve("optuna.toml"))
                .refused("optuna.db, which is taken");
    }
}
