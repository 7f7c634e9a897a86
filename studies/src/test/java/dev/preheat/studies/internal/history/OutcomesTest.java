package dev.preheat.studies.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.studies.internal.cache.DiskCache;
import dev.preheat.studies.internal.trial.Measured;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OutcomesTest extends HistoryTestBase {
    private static final Columns WITH_DELAY = new Columns("profit", null, null, null, List.of(), List.of("delay"));

    @BeforeEach
    void useOneParameter() {
        space = Space.builder().integer("x", 1, 99).build();
        cache = DiskCache.beside(folder.resolve("study.toml"));
    }

    @Test
    void aRowOrAFileMayLackSomeOutcomes() {
        columns = WITH_DELAY;
        write("a.csv", "task,x,profit\nt,1,10\n");
        write("b.csv", "task,x,profit,delay,delay_variance\nt,2,20,5,0.5\nt,3,30,nan,\nt,4,,7,\nt,5,,,\n");
        write("c.csv", "task,x,delay\nt,6,8\n");
        for (int reading = 0; reading < 2; reading++) {
            PastTask task = tasks("*.csv").get(0);
            assertThat(lines(List.of(task))).containsExactly("t {x=1} 10.0", "t {x=2} 20.0", "t {x=3} 30.0");
            assertThat(lines(List.of(task.outcome("delay"))))
                    .containsExactly("t {x=2} 5.0 ~0.5", "t {x=4} 7.0", "t {x=6} 8.0");
            assertThat(task.failures()).isEmpty();
            assertThat(notes)
                    .hasSize(5)
                    .contains(
                            "a.csv: has no column \"delay\", so tells only of the other outcomes",
                            "b.csv: 1 row kept, with no finite value of \"delay\" (line 3: \"nan\")");
        }
        assertThatThrownBy(() -> read("x,profit,delay\n1,2,slow\n"))
                .hasMessageContaining("line 2: \"delay\" is \"slow\"");
        assertThatThrownBy(() -> read("x,gain\n1,2\n")).hasMessageContaining("no column for the objective");
    }

    @Test
    void trialsThatBrokeDownAreKeptAndThoseThatWereStoppedAreNot() {
        write("a.csv", "task,x,profit\nt,1,10\n");
        write("b.csv", """
                task,x,profit,state
                t,2,99,FAIL
                t,3,nan,
                t,4,-inf,COMPLETE
                t,5,crashed,
                t,6,,CompileError
                t,7,3,PRUNED
                t,8,,RUNNING
                t,9,,
                t,,,FAIL
                t,?,,FAIL
                """);
        write("c.csv", "task,x,profit\nt,10,20\n");
        PastTask task = tasks("*.csv").get(0);
        assertThat(lines(List.of(task))).containsExactly("t {x=1} 10.0", "t {x=10} 20.0");
        assertThat(task.failures()).hasToString("[{x=2}, {x=3}, {x=4}, {x=5}, {x=6}]");
        assertThat(notes)
                .contains(
                        "b.csv: 1 row kept as failed, in the state \"FAIL\" (line 2)",
                        "b.csv: 2 rows skipped, in the state \"FAIL\" (first on line 10)");
    }

    @Test
    void anExportOfNamedOutcomesReadsBack() {
        columns = WITH_DELAY;
        Map<String, Measured> both = Map.of("profit", new Measured(1.5, 0.1), "delay", new Measured(7, 0.2));
        StringWriter out = new StringWriter();
        Export.write(
                out,
                space,
                columns,
                List.of(
                        new Export.Entry("t", 1, "complete", Point.of(Map.of("x", 1)), both),
                        new Export.Entry("t", 2, "failed", Point.of(Map.of("x", 2)), Map.of())));
        assertThat(out).hasToString("""
                task,trial,state,x,profit,variance,delay,delay_variance
                t,1,complete,1,1.5,0.1,7,0.2
                t,2,failed,2,,,,
                """);
        assertThat(read(out.toString())).containsExactly("t {x=1} 1.5 ~0.1");
        PastTask task = tasks("runs.csv").get(0);
        assertThat(lines(List.of(task.outcome("delay")))).containsExactly("t {x=1} 7.0 ~0.2");
        assertThat(task.failures()).hasToString("[{x=2}]");
    }
}
