package dev.preheat.studies.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreeningTest extends InferenceTestBase {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            Ax, a failed trial     | f     | p,q            |       | trial_index,arm_name,f,g,p,q / 0,a,1.1,7.3,0.31,0.52 / 1,b,,,0.77,0.13 / 2,c,2.3,4.9,0.18,0.94
            Ax, one metric         | acc   | batch,lr,drop  |       | trial_index,arm_name,acc,batch,lr,drop / 0,a,0.71,33,0.31,0.52 / 1,b,0.83,71,0.77,0.13
            Ax, no telling         | f     | p,q            | +p    | trial_index,arm_name,f,p,q / 0,a,1.1,0.31,0.52 / 1,b,2.3,0.77,0.13
            Ax, names out of order | mass  | depth,q        | -size | trial_index,arm_name,mass,size,depth,q / 0,a,1.1,7.3,0.31,0.52 / 1,b,2.3,4.9,0.77,0.13
            W&B, sorted blocks     | mem   | bits,w         | -gb   | Name,State,Runtime,bits,seed,w,gb,mem,top / a,finished,4,2,1,4,9.7,3.1,7.7 / b,finished,5,6,1,8,2.9,4.2,8.1
            W&B, moved columns     | acc   | lr,mix,batch   |       | Name,State,Runtime,lr,mix,batch,acc / a,finished,4,0.1,0.5,16,0.71 / b,finished,5,0.2,0.7,32,0.83
            W&B, from its API      | auc   | dropout        | -epoch | dropout,_runtime,_wandb,auc,epoch,name / 0.5,35.1,{'runtime': 35},0.91,25,a / 0.1,36.2,{'runtime': 36},0.93,29,b
            MLflow page with tags  | rmse  | alpha          |       | Run ID,Source Type,alpha,mae,rmse,host / a,LOCAL,0.1,0.61,0.79,x / b,LOCAL,0.5,0.63,0.82,y
            after the objective    | yield | temp           | -ee   | temp,yield,ee / 60,41,93.1 / 80,66,88.7 / 70,52,91.3
            settings go on         | y     | x1,x2          |       | x1,y,x2 / 0.31,4,0.52 / 0.77,5,0.13 / 0.18,6,0.94
            objective first        | gain  | p,q            |       | gain,p,q / 4,0.31,0.52 / 5,0.77,0.13 / 6,0.18,0.94
            random search          | gain  | p,q            |       | p,q,gain / 0.31,0.52,4 / 0.77,0.13,5 / 0.18,0.94,6
            a clock                | loss  | lr             | -time | lr,time,loss / 0.1,12.731,4 / 0.01,13.118,5 / 0.2,11.902,6
            a chosen time          | yield | temp,Time (h)  |       | temp,Time (h),yield / 60,2,41 / 80,8,66 / 70,4,52
            factors                | y     | f1,f2          |       | f1,f2,y / 0.31,0.52,4 / 0.77,0.13,5 / 0.18,0.94,6
            any name for a number  | yield | temp           |       | Versuch,temp,yield / 3,60,41 / 1,80,66 / 4,70,52 / 2,90,57
            numbered in each task  | yield | temp           |       | task,j,temp,yield / a,1,60,41 / a,2,80,66 / a,3,70,52 / b,1,90,57 / b,2,60,44 / b,3,65,47
            a factor that cycles   | yield | j,temp         |       | j,temp,yield / 1,60,41 / 2,60,66 / 3,60,52 / 1,90,57 / 2,90,44 / 3,90,47
            a sweep                | score | q              |       | q,score / 1,4 / 2,5 / 3,7 / 4,6
            labelled experiments   | yield | temp           |       | Experiment,temp,yield / E1,60,41 / E2,80,66 / E3,70,52
            Summit                 | yld   | tau            |       | ,tau,yld,strategy / TYPE,DATA,DATA,METADATA / 0,0.5,41,LHS / 1,2,66,TSEMO
            """)
    void tellsSettingsFromOtherColumns(String kind, String objective, String parameters, String doubts, String text)
            throws IOException {
        Inferred study = infer(write(text), objective);
        assertThat(parameters(study)).isEqualTo(parameters);
        assertThat(doubts(study)).isEqualTo(doubts == null ? "" : doubts);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            16 32 256                                   | type = "ordinal", values = [16, 32, 64, 128, 256], log = true
            1 2 4 2                                     | type = "int", min = 1, max = 4
            0.1 0.2 0.30000000000000004 0.3 0.5         | type = "real", min = 0.1, max = 0.5, step = 0.1
            100 150 250 300 150                         | type = "int", min = 100, max = 300, step = 50
            60 80 100 60                                | type = "int", min = 60, max = 100, step = 10
            0.1 0.2 0.1 0.2                             | type = "real", min = 0.1, max = 0.2
            0.27 1.69 1.64 0.58 1.25 0.58               | type = "real", min = 0.27, max = 1.69
            0.001 0.01 0.1 0.001 0.01 0.1 0.001 0.01 0.1 | type = "ordinal", values = [0.001, 0.01, 0.1], log = true
            """)
    void findsAGridOnlyWhereOneWasMeant(String values, String fields) throws IOException {
        String rows = Arrays.stream(values.split(" ")).map(x -> x + ",1").collect(Collectors.joining("\n"));
        Inferred study = infer(write("x,loss\n" + rows), only());
        assertThat(declarations(study)).containsExactly("x = { " + fields + " }");
        history(study);
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a + b + c == 1   | a,b,c,loss / 0.33,0.33,0.33,1 / 0.5,0.5,0,2 / 0.67,0.17,0.17,3 / 0,0,1,4
            a + c == 100     | a,temp,c,loss / 10,60,90,1 / 35.5,80,64.5,2 / 80,70,20,3
            a + b + c == 100 | a,b,c,loss / 30,69.5,0.5,1 / 60,39.9,0.1,2 / 80,19.7,0.3,3 / 45,54.2,0.8,4
                             | a,b,loss / 10,90,1 / 35,65,2 / 80,25,3
                             | a,b,loss / 99.1,0.5,1 / 99.7,0.2,2 / 100.2,0.4,3
                             | a,b,loss / 10,30,1 / 30,10,2 / 20,20,3
            """)
    void findsMixturesThroughRounding(String constraint, String text) throws IOException {
        assertThat(infer(write(text), only()).space().constraints())
                .isEqualTo(constraint == null ? List.of() : List.of(constraint));
    }

    @Test
    void findsAMixtureWithAnyTotalDespiteASlipAndNoneInRandomTables() throws IOException {
        Random random = new Random(1);
        String recipes = IntStream.range(0, 30)
                .mapToObj(i -> {
                    int a = random.nextInt(100);
                    int b = random.nextInt(100);
                    return a + "," + b + "," + (i == 7 ? 9 : 250 - a - b) + "," + i;
                })
                .collect(Collectors.joining("\n"));
        assertThat(infer(write("a,b,c,loss\n" + recipes), only()).space().constraints())
                .containsExactly("a + b + c == 250");
        for (int rows = 3; rows < 15; rows++) {
            String table = IntStream.range(0, rows)
                    .mapToObj(i -> random.doubles(9, 0.1, 0.3)
                            .mapToObj(Double::toString)
                            .collect(Collectors.joining(",")))
                    .collect(Collectors.joining("\n"));
            assertThat(infer(write("x1,x2,x3,x4,x5,x6,x7,x8,loss\n" + table), only())
                            .space()
                            .constraints())
                    .isEmpty();
        }
    }

    @Test
    void aDateColumnOrdersTheTasks() throws IOException {
        Inferred study = infer(write("task,when,x,loss / a,3 Feb 2025,0.5,1 / b,9 Jan 2025,0.7,2"), only());
        assertThat(study.columns().time()).isEqualTo("when");
        assertThat(history(study).tasks()).map(task -> task.name()).containsExactly("b", "a");
    }

    @Test
    void choicesThatDifferByASlipAreNoted() throws IOException {
        infer(write("metal,loss / Pd,1 / Ni,2 / Pd.,3"), only());
        assertThat(notes)
                .containsExactly("\"Pd\" and \"Pd.\" in \"metal\" are spelled almost alike, and are kept apart");
    }

    @Test
    void aDashIsNoValueButASlipIsAnError() throws IOException {
        assertThat(history(infer(write("x,loss / 0.5,1 / 0.6,- / 0.7,#N/A / 0.8,2"), only()))
                        .size())
                .isEqualTo(2);
        assertThatThrownBy(() -> infer(write("x,loss / 0.5,1o / 0.6,2 / 0.7,3"), only()))
                .hasMessageContaining("line 2: \"loss\" is \"1o\"");
        assertThatThrownBy(() -> infer(write("x,loss / 0.5,41% / 0.6,0.66 / 0.7,0.7"), only()))
                .hasMessageContaining("line 2: \"loss\" is \"41%\"");
    }
}
