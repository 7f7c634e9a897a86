package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The release's launcher, and Java with no launcher as under Spark, on hosts that are unlike a developer's. */
@EnabledOnOs(OS.LINUX)
@Timeout(300)
class HostsTest {
    private static final Path DIST = Path.of("src/main/dist");
    private static final String LAUNCHER = "sh bin/preheat";
    private static final String BARE = "\"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -jar lib/preheat.jar";

    /** Writes down what the command was given. */
    private static final String RUN = " run study.toml --budget 1 --engine ejml -- sh -c"
            + " 'echo \"$0|$WORD|$LC_ALL|${OPENBLAS_NUM_THREADS-unset}\" > got; env | grep OUTER >> got; echo 1' {c}";

    @TempDir
    Path folder;

    private record Ended(int status, String output) {}

    /** Lays out a release whose jar only points at the classes under test. */
    @BeforeEach
    void install() throws IOException {
        Path lib = Files.createDirectory(folder.resolve("lib"));
        for (String name : List.of("environment.sh", "jvm.options", "collector.options")) {
            Files.copy(DIST.resolve(name), lib.resolve(name));
        }
        Files.copy(
                DIST.resolve("preheat"),
                Files.createDirectory(folder.resolve("bin")).resolve("preheat"));
        Manifest manifest = new Manifest();
        Attributes main = manifest.getMainAttributes();
        main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        main.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        main.putValue("Add-Exports", "java.base/jdk.internal.module");
        main.putValue("Enable-Native-Access", "ALL-UNNAMED");
        main.put(
                Attributes.Name.CLASS_PATH,
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                        .filter(entry -> !entry.isEmpty())
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        new JarOutputStream(Files.newOutputStream(lib.resolve("preheat.jar")), manifest).close();
        study("");
    }

    private void study(String more) throws IOException {
        Files.writeString(folder.resolve("study.toml"), more + """
                objective = "y"
                goal = "maximize"
                method = "random"
                [parameters]
                c = { type = "choice", values = ["größe", "größer"] }
                """);
    }

    /** The script goes by a file, so that the locale of the tests does not matter. */
    private Ended shell(String script) throws Exception {
        Files.writeString(folder.resolve("script"), script);
        ProcessBuilder builder = new ProcessBuilder("sh", "script").directory(folder.toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(name -> name.matches("LC_.*|LANG|.*JAVA.*OPT.*|OPENBLAS_NUM_THREADS"));
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("PREHEAT_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Ended(process.waitFor(), output);
    }

    private String succeed(String script) throws Exception {
        Ended ended = shell(script);
        assertThat(ended.status).as(ended.output).isZero();
        return ended.output;
    }

    @ParameterizedTest
    @ValueSource(strings = {LAUNCHER, BARE})
    void inTheCLocaleACommandGetsExactTextAndTheUsersEnvironment(String preheat) throws Exception {
        succeed("LC_ALL=C WORD=süß " + preheat + RUN);
        assertThat(folder.resolve("got")).content(UTF_8).matches("größer?\\|süß\\|C\\|unset\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LC_ALL=C", "LANG=xx_XX.UTF-8"})
    void theLauncherReadsPathsAndArgumentsInAnyLocale(String locale) throws Exception {
        assumeTrue(shell("locale -a").output.matches("(?is).*\\b(C|en_US)\\.utf-?8.*"), "needs a UTF-8 locale");
        succeed("mkdir 'groß'; mv study.toml 'groß'; export " + locale + "; " + LAUNCHER
                + " ask groß/study.toml --task süß --engine ejml; grep -q süß groß/*.db; s=$?; rm -r groß; exit $s");
    }

    @Test
    void withNoLauncherWhatTheLocaleCannotSpellIsRefused() throws Exception {
        Ended argument = shell("LC_ALL=C " + BARE + " ask study.toml --task süß");
        assertThat(argument.status).isEqualTo(2);
        assertThat(argument.output).containsOnlyOnce("\n").contains("the argument", "LC_ALL=C.UTF-8");
        study("history = [\"süß.csv\"]\n");
        Ended path = shell("LC_ALL=C " + BARE + " ask study.toml");
        assertThat(path.status).isEqualTo(2);
        assertThat(path.output).contains("süß.csv", "LC_ALL=C.UTF-8");
        assertThat(folder).isDirectoryNotContaining("glob:**.db");
    }

    @Test
    void nativesGoToOneFolderAndNeedNeitherTheInstallationNorATemporaryFolder() throws Exception {
        succeed("mkdir home; unset XDG_CACHE_HOME PREHEAT_NATIVE_DIR; HOME=$PWD/home"
                + " JAVA_TOOL_OPTIONS=-Djava.io.tmpdir=/dev/null " + BARE + " ask study.toml --engine openblas");
        assertThat(folder.resolve("home/.cache/preheat").toFile().list())
                .extracting(name -> name.replaceFirst("-.*", ""))
                .contains("sqlite", "javacpp", "jna");
        assertThat(folder.resolve("lib").toFile().list()).hasSize(4);
    }

    @Test
    void withNoFolderForNativesOneLineSaysWhatToSet() throws Exception {
        Ended ended = shell("PREHEAT_NATIVE_DIR=/dev/null/natives " + LAUNCHER + " ask study.toml --engine ejml");
        assertThat(ended.status).isOne();
        assertThat(ended.output).containsOnlyOnce("\n").startsWith("error: ").contains("set PREHEAT_NATIVE_DIR");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "_JAVA_OPTIONS=-XX:+UseG1GC",
                "JAVA_TOOL_OPTIONS=-XX:+UseParallelGC",
                "JDK_JAVA_OPTIONS=@chosen",
                "PREHEAT_JAVA_OPTS=-XX:+UseG1GC"
            })
    void theUsersCollectorIsAccepted(String setting) throws Exception {
        assertThat(succeed("echo -XX:+UseG1GC > chosen; " + setting + " " + LAUNCHER + " --version"))
                .contains("preheat ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--Xmx4g", "-XX:+UseG2GC"})
    void aMistypedOptionIsReported(String typo) throws Exception {
        Ended ended = shell("PREHEAT_JAVA_OPTS=" + typo + " " + LAUNCHER + " --version");
        assertThat(ended.status).isNotZero();
        assertThat(ended.output).contains("Unrecognized", typo.replace("-XX:+", ""));
    }

    @Test
    void theWindowsLauncherGivesWayToTheSameOptionsInTheSameVariables() throws IOException {
        Pattern sign = Pattern.compile("\\+Use\\w+GC|-XX:(VMOptionsFile|Flags)|\\w*JAVA\\w*_OPT\\w+|\\w+\\.options");
        assertThat(sign.matcher(Files.readString(DIST.resolve("preheat.cmd")))
                        .results()
                        .map(MatchResult::group)
                        .toList())
                .hasSameElementsAs(sign.matcher(Files.readString(DIST.resolve("environment.sh")))
                        .results()
                        .map(MatchResult::group)
                        .toList());
        assertThat(DIST.resolve("jvm.options"))
                .content(UTF_8)
                .doesNotContain("GC\n", "HugePages", "IgnoreUnrecognized");
    }

    @Test
    void anOldJavaIsNamed() throws Exception {
        Ended ended = shell("mkdir -p old/bin; cp /bin/true old/bin/java; echo 'JAVA_VERSION=\"11.0.2\"' > old/release;"
                + " JAVA_HOME=old " + LAUNCHER + " --version");
        assertThat(ended.output).contains("is Java 11.0.2; install Java 17 or later");
    }
}
