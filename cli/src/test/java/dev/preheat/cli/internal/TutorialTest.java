package dev.preheat.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Types the tutorial's commands into a shell, and compares their standard output with the page. After a change that is
 * meant to alter it, rewrite the page's output and read the text around it again:
 *
 * <pre>
 * mvn -Dquick -pl cli -am test -Dtest=TutorialTest -Dsurefire.failIfNoSpecifiedTests=false -Dtutorial.rewrite
 * </pre>
 */
@DisabledOnOs(OS.WINDOWS)
@Timeout(600)
class TutorialTest {
    private static final Path PAGE = Path.of("..", "docs", "tutorial.md");
    private static final Path EXAMPLE = Path.of("..", "examples", "tutorial");

    /** A command with its continuation lines, then its output up to the next command or the end of the block. */
    private static final Pattern STEP = Pattern.compile(
            "^\\$ ((?:[^\\n]*\\\\\\n)*[^\\n]*)\\n(.*?)(?=^\\$ |^```)", Pattern.MULTILINE | Pattern.DOTALL);

    private static final Pattern DECIMAL = Pattern.compile("-?\\d+\\.\\d+(?:[eE]-?\\d+)?|\\d+(?=%)");

    @TempDir
    Path folder;

    private Process shell;

    @AfterEach
    void endShell() {
        if (shell != null) {
            shell.descendants().forEach(ProcessHandle::destroyForcibly);
            shell.destroyForcibly();
        }
    }

    @Test
    void thePageShowsWhatItsCommandsPrint() throws IOException, InterruptedException {
        for (String name : List.of("week-1.csv", "kiln.awk")) {
            Files.copy(EXAMPLE.resolve(name), folder.resolve(name));
        }
        boolean rewrite = System.getProperty("tutorial.rewrite") != null;
        Matcher step = STEP.matcher(Files.readString(PAGE));
        StringBuilder rewritten = new StringBuilder();
        while (step.find()) {
            String printed = type(step.group(1));
            assertThat(rewrite || agree(step.group(2), printed))
                    .withFailMessage(
                            "`%s` printed%n%sbut the tutorial shows%n%sIf that is meant, run this test with"
                                    + " -Dtutorial.rewrite",
                            step.group(1), printed, step.group(2))
                    .isTrue();
            step.appendReplacement(rewritten, Matcher.quoteReplacement("$ " + step.group(1) + "\n" + printed));
        }
        if (rewrite) {
            Files.writeString(PAGE, step.appendTail(rewritten));
        }
        assertThat(Files.readString(folder.resolve("week-3.html")))
                .contains("Which parameters matter", "How the best setting moved", "Will more evaluations help?");
    }

    @Test
    void onlyLastDigitsMayDiffer() {
        assertThat(agree("good 93.41 ± 0.52  minutes=55", "good 93.4 ± 0.53 minutes=55"))
                .isTrue();
        assertThat(agree("good 93.41 ± 0.52", "good 91.41 ± 0.52")).isFalse();
        assertThat(agree("good 93.41 ± 0.52", "good 93.41 ± 0.72")).isFalse();
        assertThat(agree("minutes=55", "minutes=56")).isFalse();
    }

    /**
     * Words and whole numbers must be the same; the settings lie on grids, so rounding does not reach them. Processors
     * round differently, which can end a fit a step sooner: decimals and percentages may differ by 1%, or by 2 in their last place.
     */
    private static boolean agree(String shown, String printed) {
        List<BigDecimal> expected = decimals(shown);
        List<BigDecimal> actual = decimals(printed);
        return words(shown).equals(words(printed))
                && IntStream.range(0, expected.size()).allMatch(i -> {
                    double value = expected.get(i).doubleValue();
                    double slack = Math.max(
                            0.01 * Math.abs(value), 2 * expected.get(i).ulp().doubleValue());
                    return Math.abs(actual.get(i).doubleValue() - value) <= slack;
                });
    }

    private static List<BigDecimal> decimals(String text) {
        return DECIMAL.matcher(text)
                .results()
                .map(MatchResult::group)
                .map(BigDecimal::new)
                .toList();
    }

    private static String words(String text) {
        return DECIMAL.matcher(text)
                .replaceAll("<decimal>")
                .replaceAll("\\s+", " ")
                .strip();
    }

    private String type(String command) throws IOException, InterruptedException {
        File out = folder.resolve("out").toFile();
        File err = folder.resolve("err").toFile();
        String function =
                "preheat() { \"$TUTORIAL_JAVA\" -XX:TieredStopAtLevel=1 " + Main.class.getName() + " \"$@\"; }\n";
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", function + command)
                .directory(folder.toFile())
                .redirectOutput(out)
                .redirectError(err);
        builder.environment()
                .put(
                        "TUTORIAL_JAVA",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        shell = builder.start();
        shell.getOutputStream().close();
        assertThat(shell.waitFor())
                .as("%s%n%s", command, Files.readString(err.toPath()))
                .isZero();
        return Files.readString(out.toPath());
    }
}
