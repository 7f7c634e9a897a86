package dev.preheat.studies.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.studies.internal.trial.Evaluation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class CommandEvaluatorTest {
    private static final String ODD = "$(touch x); \\1 {rate}";
    private static final Space SPACE = Space.builder()
            .real("rate", 0, 1)
            .choice("mode", ODD)
            .integer("n", 0, 9)
            .build();
    private static final Trial TRIAL =
            new Trial(7, Point.of(Map.of("rate", 2.5e-5)).with("mode", ODD));

    @TempDir
    Path folder;

    private static CommandTemplate template(String... words) {
        return new CommandTemplate(List.of(words), SPACE);
    }

    private Evaluator shell(String script) {
        return new CommandEvaluator(template("sh", "-c", "cd \"$0\"; " + script, folder.toString()));
    }

    @Test
    void fillsInValuesOnceAndLeavesOtherBracesAlone() {
        assertThat(template("sim", "--rate={rate}", "{mode}", "{n}", "{print $1}", "${HOME}")
                        .fill(TRIAL.point()))
                .containsExactly("sim", "--rate=0.000025", ODD, "", "{print $1}", "${HOME}");
    }

    @Test
    void doubtsOnlyNearMisses() {
        assertThat(template("{raet}", "{rate}", "{print}", "${mod}", "{m}").doubts())
                .singleElement()
                .asString()
                .contains("{raet}", "did you mean {rate}");
    }

    @Test
    void passesTheParametersAndTheTrialsNumber() throws InterruptedException {
        assertThat(shell("cat > input; echo $PREHEAT_TRIAL").evaluate(TRIAL)).isEqualTo(new Evaluation.Result(7, null));
        assertThat(folder.resolve("input")).hasContent("{\"rate\":2.5E-5,\"mode\":\"$(touch x); \\\\1 {rate}\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            printf '1\\n -2.5e1 \\r\\n\\n  \\n'                             # -25  #
            printf '10%%\\r99%%\\r.5'                                       # 0.5  #
            echo 1.5D+02                                                    # 150  #
            echo '{"value": 3, "variance": 0.25, "seconds": 9}'             # 3    # 0.25
            yes | head -c 5000000; yes | head -c 5000000 >&2; echo 4        # 4    #
            """)
    void readsTheLastLine(String script, double value, Double variance) throws InterruptedException {
        assertThat(shell(script).evaluate(TRIAL)).isEqualTo(new Evaluation.Result(value, variance));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            echo 1; echo out of stock >&2; exit 3       # out of stock
            echo nan                                    # last line is "nan"
            echo 1e999                                  # expected a finite number
            echo 1,5                                    # last line is "1,5"
            echo '{"value": NaN}'                       # expected a finite number
            echo '{"value": 1, "variance": -1}'         # variance is -1
            echo '{"loss": 1}'                          # expected a number for "value"
            true                                        # printed nothing
            printf 'x%0200000d' 1                       # last line is "...000
            """)
    void explainsAFailure(String script, String cause) throws InterruptedException {
        assertThat(shell(script).evaluate(TRIAL))
                .isInstanceOfSatisfying(
                        Evaluation.Failure.class,
                        failure -> assertThat(failure.cause()).contains(cause));
    }

    @Test
    void aCommandThatCannotStartIsNotThePointsFault() {
        assertThatThrownBy(() -> new CommandEvaluator(template("./no such simulator")).evaluate(TRIAL))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("cannot start", "no shell is used");
    }

    @Test
    void doesNotWaitForABackgroundProcessThatHoldsTheOutputOpen() throws IOException, InterruptedException {
        assertThat(shell("sleep 1000 & echo $! > pid; echo 5").evaluate(TRIAL))
                .isEqualTo(new Evaluation.Result(5, null));

        long pid = Long.parseLong(Files.readString(folder.resolve("pid")).strip());
        assertThat(ProcessHandle.of(pid).orElseThrow().destroy()).isTrue();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void anInterruptEndsChildrenOrphansAndThoseThatIgnoreSignals() throws IOException, InterruptedException {
        Evaluator evaluator = shell("""
                env -i sleep 1000 & echo $! >> pids
                (sleep 1000 & echo $! >> pids)
                trap '' TERM
                echo $$ >> pids; touch ready; exec sleep 1000""");
        FutureTask<Evaluation> evaluation = new FutureTask<>(() -> evaluator.evaluate(TRIAL));
        Thread thread = new Thread(evaluation);
        thread.start();
        while (!Files.exists(folder.resolve("ready"))) {
            Thread.sleep(10);
        }
        List<String> pids = Files.readAllLines(folder.resolve("pids"));
        assertThat(pids).hasSize(3).allMatch(CommandEvaluatorTest::isRunning);

        thread.interrupt();

        assertThatThrownBy(evaluation::get).hasCauseInstanceOf(InterruptedException.class);
        assertThat(pids).noneMatch(CommandEvaluatorTest::isRunning);
    }

    private static boolean isRunning(String pid) {
        try {
            return !Files.readString(Path.of("/proc", pid, "stat")).contains(") Z");
        } catch (IOException gone) {
            return false;
        }
    }
}
