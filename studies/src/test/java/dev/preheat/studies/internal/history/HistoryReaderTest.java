package dev.preheat.studies.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.History;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Space;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HistoryReaderTest extends HistoryTestBase {
    private static final String ONE_ROW = "servers,kernel,profit\n1,linéaire,2\n";

    @Test
    void gathersATasksRowsFromEveryFileInOrder() {
        write("b.csv", "task,servers,kernel,profit,variance\nmay,3,linéaire,30,\n");
        write("a.csv", "task,servers,kernel,profit,variance\nmay,1,linéaire,10,0.5\njune,2,linéaire,20,0\n");
        assertThat(lines(tasks("*.csv", "a.csv")))
                .containsExactly(
                        "june {servers=2, kernel=linéaire} 20.0 ~0.0",
                        "may {servers=1, kernel=linéaire} 10.0 ~0.5",
                        "may {servers=3, kernel=linéaire} 30.0");
    }

    @Test
    void namesTasksAfterFilesAndTellsNamesakesApart() {
        for (String name :
                List.of("h/may/runs.csv", "h/june/runs.csv", "h/week.1.csv", "h/.lock.csv", "h/~$open.csv")) {
            write(name, ONE_ROW);
        }
        write("h/notes.txt", "not a table");
        assertThat(tasks("h/**/*.csv")).extracting(PastTask::name).containsExactly("june/runs", "may/runs", "week.1");
        assertThat(tasks("h")).extracting(PastTask::name).containsExactly("week.1");
        assertThat(tasks("h\\may\\*.csv")).extracting(PastTask::name).containsExactly("runs");
    }

    @Test
    void takesAFileThatExistsLiterally() {
        write("runs [1].csv", ONE_ROW);
        assertThat(tasks("runs [1].csv")).extracting(PastTask::name).containsExactly("runs [1]");
    }

    @Test
    void reportsWhatIsNotThere() {
        write("empty.csv", "servers,profit\n");
        assertThat(tasks("*.tsv", "empty.csv")).isEmpty();
        assertThat(notes).containsExactly("the history \"*.tsv\" matches no file", "empty.csv: has no results");
        assertThatThrownBy(() -> tasks("gone.csv")).hasMessageEndingWith("gone.csv: no such file");
        assertThatThrownBy(() -> tasks("gone/*.csv")).hasMessageEndingWith("gone: no such folder");
    }

    @Test
    void usesTheColumnsThatTheStudyNames() {
        columns = new Columns("mean", "week", "var_of_mean");
        assertThat(read("week,servers,kernel,n,mean,var_of_mean\n7,1,linéaire,10,2,0.5\n"))
                .containsExactly("7 {servers=1, kernel=linéaire} 2.0 ~0.5");
        assertThat(notes).containsExactly("runs.csv: ignored what the study does not name: \"n\"");
        read("servers,kernel,mean\n1,linéaire,2\n");
        assertThat(notes)
                .containsExactly(
                        "runs.csv: has no column \"week\", so the file is one task",
                        "runs.csv: has no column \"var_of_mean\", so its noise is learned");
    }

    @Test
    void keepsNamesApartThatDifferOnlyInCase() {
        space = Space.builder().real("C", 0, 9).real("c", 0, 9).build();
        assertThat(read("c,C,profit\n1,2,3\n")).containsExactly("runs {C=2.0, c=1.0} 3.0");
        assertThat(read("c,profit\n1,3\n")).containsExactly("runs {c=1.0} 3.0");
    }

    @Test
    void matchesChoicesByValue() {
        space = Space.builder()
                .add(Parameter.choice("depth", List.of(8, 0.5, "None")))
                .add(Parameter.choice("fast", List.of(true, false)))
                .build();
        assertThat(read("depth,fast,profit\n8.0,True,1\n0.50,0,2\n,FALSE,3\n"))
                .containsExactly(
                        "runs {depth=8, fast=true} 1.0",
                        "runs {depth=0.5, fast=false} 2.0",
                        "runs {depth=None, fast=false} 3.0");
        assertThat(notes).isEmpty();
    }

    @Test
    void mapsRowsFromAnEarlierSpaceAndSaysHow() {
        assertThat(read("""
                servers,kernel,gamma,momentum,profit
                9000,rbf,1,0.9,1
                2.5,poly,1,0.9,2
                3,rbf,,0.9,3
                4,rbf,0,0.9,4
                """))
                .containsExactly(
                        "runs {servers=9000, kernel=rbf, gamma=1.0} 1.0",
                        "runs {servers=2.5} 2.0",
                        "runs {servers=3, kernel=rbf} 3.0");
        assertThat(notes)
                .satisfiesExactly(
                        note -> assertThat(note).contains("ignored", "\"momentum\""),
                        note -> assertThat(note)
                                .contains("1 row kept", "outside today's bounds of 1 to 5000", "line 2"),
                        note -> assertThat(note).contains("\"servers\" that is not whole", "line 3"),
                        note -> assertThat(note).contains("no longer a choice", "line 3: \"poly\""),
                        note -> assertThat(note).contains("no value of \"gamma\"", "middle of its range", "line 4"),
                        note -> assertThat(note).contains("1 row skipped", "log scale", "line 5"));
    }

    @Test
    void historyFromAnEarlierSpaceStillLeadsToTheOptimum() {
        // Then: x up to 20, a kernel "poly" and a parameter "lost". Now: x up to 10, a kernel "tree" and "added".
        StringBuilder text = new StringBuilder("task,x,kernel,lost,profit\n");
        Random random = new Random(1);
        for (int i = 0; i < 90; i++) {
            double x = 20 * random.nextDouble();
            double lost = random.nextDouble();
            double profit = 10 * Math.exp(-(x - 7) * (x - 7) / 8) + (i % 2) + 0.2 * lost;
            text.append("t" + i % 3 + "," + x + "," + (i % 2 == 0 ? "poly" : "rbf") + "," + lost + "," + profit + "\n");
        }
        write("runs.csv", text.toString());
        space = Space.builder()
                .real("x", 0, 10)
                .choice("kernel", "rbf", "tree")
                .real("added", 0, 1)
                .build();
        for (long seed = 1; seed <= 3; seed++) {
            try (Optimizer optimizer = Optimizer.maximizing(space)
                    .history(History.of(tasks("runs.csv")))
                    .seed(seed)
                    .build()) {
                assertThat(optimizer.ask().point().real("x")).isBetween(6.0, 8.0);
            }
        }
    }

    @Test
    void keepsAChildsValueFromBeforeItsParentExisted() {
        write("a.csv", "servers,gamma,profit\n1,2,3\n4,5,6\n");
        write("b.csv", "servers,gamma,profit\n7,8,9\n");
        assertThat(lines(tasks("*.csv"))).hasSize(3).contains("b {servers=7, gamma=8.0} 9.0");
        assertThat(notes)
                .containsExactly("a.csv and 1 more file: 3 rows kept, with no column for \"kernel\","
                        + " which counts as a choice apart (first on line 2)");
    }

    @Test
    void skipsAPrunedTrialDespiteItsValueButNotAStateOfTheUnion() {
        assertThat(read("servers,kernel,profit,state\n1,linéaire,99,TrialState.PRUNED\n2,linéaire,5,Ohio\n"))
                .containsExactly("runs {servers=2, kernel=linéaire} 5.0");
        assertThat(notes).containsExactly("runs.csv: 1 row skipped, in the state \"TrialState.PRUNED\" (line 2)");
    }

    @Test
    void aFileUriIsAPathAndAnyOtherNeedsSpark() {
        List<String> plain = read("servers,kernel,profit\n3,linéaire,1.5\n");

        assertThat(lines(tasks("file:runs.csv"))).hasSize(1).isEqualTo(plain);
        assertThat(lines(tasks("file://" + folder + "/*.csv"))).isEqualTo(plain);
        assertThatThrownBy(() -> tasks("s3a://bucket/runs")).hasMessageContainingAll("s3a://bucket/runs", "Spark");
    }

    @Test
    void tasksSpelledAlmostAlikeStayApartWithANote() {
        write("runs.csv", "task,servers,kernel,profit\nmay,3,linéaire,1\nMay,4,linéaire,2\n");

        assertThat(tasks("runs.csv")).hasSize(2);
        assertThat(notes).containsExactly("the tasks \"may\" and \"May\" are spelled almost alike, and are kept apart");
    }
}
