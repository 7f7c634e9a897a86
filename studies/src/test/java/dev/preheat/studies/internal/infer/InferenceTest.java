package dev.preheat.studies.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.history.Columns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InferenceTest {
    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();
    private final Random random = new Random(1);

    /** Also checks that the study file written for it says the same. */
    private Inferred infer(String text) throws IOException {
        Inferred study = Inference.of(List.of(Files.writeString(folder.resolve("runs.csv"), text)), null, notes::add);
        Path file = Files.writeString(
                folder.resolve("s.toml"), StudyText.of(study, List.of(Goal.MINIMIZE), List.of("runs.csv")));
        StudyFile written = StudyFile.read(file, notes::add);
        assertThat(written.space().parameters()).isEqualTo(study.space().parameters());
        assertThat(written.space().constraints()).isEqualTo(study.space().constraints());
        assertThat(written.columns()).isEqualTo(study.columns());
        return study;
    }

    private static List<String> declarations(Inferred study) {
        return study.space().parameters().stream().map(StudyText::declaration).toList();
    }

    private static String table(String header, int rows, IntFunction<String> row) {
        return header + "\n" + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n"));
    }

    @Test
    void infersTypesBoundsAndScales() throws IOException {
        Inferred study = infer(table(
                "rate,share,batch,n,fast,loss",
                60,
                i -> String.join(
                        ",",
                        i < 2
                                ? List.of("1.0123e-5", "0.098765").get(i)
                                : "" + Math.pow(10, -4.9 + 3.8 * random.nextDouble()),
                        i < 2 ? List.of("0.50123", "0.99876").get(i) : "" + (0.51 + 0.48 * random.nextDouble()),
                        "" + (16 << i % 5),
                        1 + i % 12 + ".0",
                        i % 2 == 0 ? "True" : "False",
                        "" + random.nextDouble())));
        assertThat(declarations(study))
                .containsExactly(
                        "rate = { type = \"real\", min = 1e-5, max = 0.099, log = true }",
                        "share = { type = \"real\", min = 0.5, max = 1.0 }",
                        "batch = { type = \"ordinal\", values = [16, 32, 64, 128, 256], log = true }",
                        "n = { type = \"int\", min = 1, max = 12 }",
                        "fast = { type = \"choice\", values = [false, true] }");
        assertThat(study.goal()).isEmpty();
    }

    @Test
    void infersConditionsOnChoicesCountsAndPairs() throws IOException {
        Inferred study = infer(table("solver,layers,units,decay,tail,score", 48, i -> {
            boolean sgd = i % 2 == 0;
            int layers = 1 + i / 2 % 4;
            return String.join(
                    ",",
                    sgd ? "sgd" : "adam",
                    "" + layers,
                    layers >= 3 ? "" + (100 + i) : "",
                    sgd ? "" + (200 + i) : "None",
                    sgd && layers == 4 ? "" + (300 + i) : "",
                    "" + i);
        }));
        assertThat(declarations(study))
                .satisfiesExactly(
                        line -> assertThat(line).doesNotContain("when"),
                        line -> assertThat(line).doesNotContain("when"),
                        line -> assertThat(line).endsWith("when = { layers = [3, 4] } }"),
                        line -> assertThat(line).endsWith("when = { solver = \"sgd\" } }"),
                        line -> assertThat(line).endsWith("when = { layers = 4, solver = \"sgd\" } }"));
        study.tasks(notes::add);
        assertThat(notes).isEmpty();
    }

    @Test
    void leavesOutWhatIsNotASettingAndSaysWhy() throws IOException {
        Inferred study = infer(table("step,week,x,seed,day,reps,mean,var_of_mean,first,train_time,status", 30, i -> {
            double mean = 100 * random.nextDouble();
            return i + ",w" + i / 10 + "," + random.nextInt(9) + "," + i % 3 + ",2024-05-0" + (1 + i % 9) + ",10,"
                    + mean + ",0.1," + (mean + random.nextDouble()) + "," + random.nextDouble() + ",ok";
        }));
        assertThat(study.space().parameters())
                .singleElement()
                .matches(parameter -> parameter.name().equals("x"));
        assertThat(study.columns()).isEqualTo(new Columns("mean", "week", "var_of_mean", "day", List.of(), List.of()));
        assertThat(study.leftOut())
                .extracting(Inferred.LeftOut::name)
                .containsExactlyInAnyOrder("step", "seed", "reps", "first", "train_time");
        assertThat(notes).contains("left out \"first\", \"train_time\": it looks like a result, not a setting");
    }

    /** A slash between spaces stands for a line end. Each table has the parameter x and two results. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            Optuna       | value           | ,number,value,duration,params_x,user_attrs_f1,state / 0,0,5,1 s,1,7,COMPLETE / 1,1,9,2 s,2,8,PRUNED / 2,2,6,3 s,3,9,COMPLETE
            Ax           | result          | trial_index,arm_name,trial_status,generation_method,result,x / 0,0_0,COMPLETED,Sobol,5,1 / 1,1_0,ABANDONED,Sobol,9,2 / 2,2_0,COMPLETED,BoTorch,6,3
            scikit-learn | mean_test_score | mean_fit_time,param_x,params,split0_test_score,mean_test_score,rank_test_score / 0.1,1,{'x': 1},4,5,2 / 0.2,3,{'x': 3},7,6,1 / 0.3,2,{'x': 2},,,3
            MLflow       | metrics.rmse    | run_id,experiment_id,status,metrics.rmse,params.x,tags.mlflow.user / a,0,FINISHED,5,1,u / b,0,KILLED,9,2,v / c,0,FINISHED,6,3,w
            MLflow page  | rmse            | Start Time,Duration,Run ID,Name,Source Type,Source Name,User,Status,x,rmse / t,1s,a,n,LOCAL,s,u,FINISHED,1,5 / t,2s,b,m,JOB,r,v,FINISHED,3,6
            Ray Tune     | loss            | loss,done,training_iteration,trial_id,time_total_s,config/x,logdir / 5,False,3,a_0,0.1,1,d / 6,True,4,a_1,0.2,3,e
            """)
    void readsEachToolsTable(String tool, String objective, String text) throws IOException {
        Inferred study = infer(text.replace(" / ", "\n"));
        assertThat(study.columns().objective()).isEqualTo(objective);
        assertThat(declarations(study)).containsExactly("x = { type = \"int\", min = 1, max = 3 }");
        assertThat(study.goal().orElse(null)).isEqualTo(tool.equals("scikit-learn") ? Goal.MAXIMIZE : null);
        assertThat(study.tasks(notes::add))
                .singleElement()
                .matches(task -> task.size() == 2 && task.value(0) == 5 && task.value(1) == 6);
    }

    @Test
    void takesAnUnexplainedGapFromPythonAsNone() throws IOException {
        Inferred study = infer(table(
                "param_depth,param_features,mean_test_score",
                12,
                i -> List.of("2.0", "", "8.0").get(i % 3) + ","
                        + List.of("sqrt", "1.0").get(i % 2) + "," + i));
        assertThat(declarations(study))
                .containsExactly(
                        "depth = { type = \"choice\", values = [2, 8, \"None\"] }",
                        "features = { type = \"choice\", values = [1.0, \"sqrt\"] }");
        assertThat(History.of(study.tasks(notes::add)).size()).isEqualTo(12);
        assertThat(notes).isEmpty();
    }

    @Test
    void writesAwkwardNamesAndValuesSafely() throws IOException {
        Inferred study =
                infer("\"a.b \"\"c\"\"\",\"x\n[y]\",loss\nC:\\new,same,1\n\"q\"\"#\tr\",same,2\nc:\\NEW,same,3\n");
        assertThat(study.space().parameters().get(0).values()).containsExactly("C:\\new", "q\"#\tr");
        assertThat(notes).anyMatch(note -> note.startsWith("took \"c:\\NEW\" as \"C:\\new\""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x,loss,accuracy / 1,2,3                          | --objective: one of "loss", "accuracy"
            a,b / 1,2                                        | --objective: one of "a", "b"
            x,loss / 1,2 / 1,3                               | no column that could be a parameter; "x": it is always "1"
            x,loss / 1, / 2,                                 | has no finished trial
            x,loss / 1,1 / 2,1 / 3,1 / #DIV/0!,1             | line 5: "x" is "#DIV/0!"; expected a number
            trial_id,config/x,loss / a,1,9 / a,1,8 / b,2,7   | line 3: is a second row of trial "a"
            """)
    void refusesToGuess(String text, String message) {
        assertThatThrownBy(() -> infer(text.replace(" / ", "\n"))).hasMessageContaining(message);
    }

    @Test
    void refusesMoreParametersThanTheLimit() {
        String header =
                IntStream.rangeClosed(0, 1000).mapToObj(i -> "p" + i + ",").collect(Collectors.joining());
        assertThatThrownBy(() -> infer(header + "loss\n" + "1,".repeat(1001) + "2\n"))
                .hasMessageContaining("more than 1,000 columns that may be parameters");
    }
}
