package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starts from the release's store: 60 finished trials of week-1, and 61 to 64 of week-2, where 62 and 64 are pending. */
class StoreCommandsTest {
    private static final int PAGE = 4096;

    @TempDir
    Path folder;

    private Path study;
    private Path store;

    @BeforeEach
    void copyTheRelease() throws IOException {
        study = Databases.release(folder);
        store = folder.resolve("study.db");
    }

    private List<Map<String, Object>> trials() {
        return Invocation.of("export", study, "--json").array();
    }

    private void migrate() {
        Invocation.of("tell", study, "--trial", 61, "--value", 2.5).succeeded();
    }

    private void assertRefusedUntouched(byte[] damaged, String cause) throws IOException {
        Files.write(store, damaged);
        Invocation tell = Invocation.of("tell", study, "--trial", 62, "--value", 123.456);
        tell.refused(cause);
        assertThat(tell.err()).contains("Not stored: trial 62, value 123.456");
        assertThat(store).hasBinaryContent(damaged);
    }

    @Test
    void theReleasesStoreOpensWholeAndIsMigratedByTheFirstWrite() throws IOException, SQLException {
        byte[] released = Files.readAllBytes(store);
        List<Map<String, Object>> expected =
                new Invocation(0, Files.readString(folder.resolve("study.json")), "").array();

        assertThat(trials()).hasSize(64).isEqualTo(expected);
        Object best = Invocation.of("best", study, "--task", "week-2", "--json").object();
        assertThat(store).hasBinaryContent(released);

        migrate();
        assertThat(Databases.number(store, "PRAGMA user_version")).isEqualTo(2);
        assertThat(trials()).isEqualTo(expected);
        assertThat(Invocation.of("best", study, "--task", "week-2", "--json").object())
                .isEqualTo(best);
    }

    @Test
    void statusCountsEachTaskAndListsWhatIsPending() {
        Invocation.of("forget", study, "--trial", 64).succeeded();

        assertThat(Invocation.of("status", study, "--task", "week-2")
                        .succeeded()
                        .out())
                .containsPattern("  week-1 +52 +8 +0 +0 +0\\.\\d+ \\(trial \\d+\\)")
                .containsPattern("\\* week-2 +2 +0 +1 +1 +2.5 \\(trial 61\\)")
                .contains("trial 62  week-2  rate=")
                .doesNotContain("trial 64");
        assertThat(Invocation.withInput("{\"op\":\"status\"}", "pipe", study).object())
                .isEqualTo(Invocation.of("status", study, "--json").object());
    }

    @Test
    void correctsAndForgetsWithoutErasing() throws SQLException {
        Invocation.of("tell", study, "--trial", 61, "--value", 25).refused("replace");
        assertThat(Invocation.of("tell", study, "--trial", 61, "--value", 25, "--replace")
                        .succeeded()
                        .out())
                .contains("stored value 25.0, in place of value 2.5");
        assertThat(trials().get(60)).containsEntry("value", 25.0);
        assertThat(Databases.number(store, "SELECT count(*) FROM corrections WHERE trial = 61 AND value = 2.5"))
                .isOne();

        assertThat(Invocation.of("forget", study, "--trial", 61).succeeded().out())
                .contains("it had value 25.0");
        assertThat(trials()).hasSize(63).noneMatch(trial -> trial.get("id").equals(61L));
        assertThat(Databases.number(store, "SELECT value FROM trials WHERE id = 61"))
                .isEqualTo(25);
        Invocation.of("tell", study, "--trial", 61, "--value", 25).refused("was forgotten");
        Invocation.of("forget", study, "--trial", 65).refused("no trial 65");

        Invocation.of("tell", study, "--trial", 61, "--failed", "--replace").succeeded();
        assertThat(trials().get(60)).containsEntry("state", "failed").doesNotContainKey("value");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nan", "NaN", "-inf", "None", ""})
    void aValueThatIsNoNumberPointsToFailed(String value) {
        Invocation.of("tell", study, "--trial", 62, "--value=" + value).refused("use --failed");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStoreThatIsCutShortOrHasABadPageIsRefusedUntouched(boolean migrated) throws IOException {
        if (migrated) {
            migrate();
        }
        byte[] sound = Files.readAllBytes(store);
        for (int cut : new int[] {1, 2000, PAGE, PAGE + 2000}) {
            assertRefusedUntouched(Arrays.copyOf(sound, sound.length - cut), "preheat salvage");
        }
        for (int page = 0; page < sound.length / PAGE; page++) {
            byte[] flipped = sound.clone();
            for (int at = Math.max(100, page * PAGE); at < (page + 1) * PAGE; at++) {
                flipped[at] = (byte) ~flipped[at];
            }
            assertRefusedUntouched(flipped, "preheat salvage");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 99})
    void aStoreCutToNothingDoesNotRestartInSilence(int bytes) throws IOException {
        assertRefusedUntouched(Arrays.copyOf(Files.readAllBytes(store), bytes), "has only " + bytes + " byte");
        Invocation.of("ask", study).refused("delete it to start afresh");
    }

    @Test
    void oneChangedBitOfAValueIsFoundAndCostsOneTrial() throws IOException {
        migrate();
        List<Map<String, Object>> before = trials();
        byte[] bytes = Files.readAllBytes(store);
        byte[] value = ByteBuffer.allocate(8)
                .putDouble((Double) before.get(29).get("value"))
                .array();
        String file = new String(bytes, ISO_8859_1);
        // A page may hold a stale copy of a row too.
        for (int at = 0; (at = file.indexOf(new String(value, ISO_8859_1), at + 1)) > 0; ) {
            bytes[at + 3] ^= 1;
        }
        assertRefusedUntouched(bytes, "trial 30 is not as it was written");

        assertThat(Invocation.of("salvage", study).succeeded().out()).contains("Kept 63 trials. Lost: 30.");
        assertThat(trials()).hasSize(63).isSubsetOf(before);
        assertThat(folder.resolve("study.db-damaged")).hasBinaryContent(bytes);
        assertThat(Invocation.of("salvage", study, "--json").object()).containsEntry("damaged", false);
    }

    @ParameterizedTest
    @ValueSource(ints = {2000, PAGE + 2000})
    void salvageKeepsWhatIsLeftAndGivesNoIdOutTwice(int cut) throws IOException {
        List<Map<String, Object>> before = trials();
        byte[] sound = Files.readAllBytes(store);
        Files.write(store, Arrays.copyOf(sound, sound.length - cut));

        Map<String, Object> salvaged = Invocation.of("salvage", study, "--json").object();

        assertThat(trials()).hasSizeGreaterThan(10).isSubsetOf(before);
        assertThat(trials().size() + ((List<?>) salvaged.get("lost")).size()).isEqualTo(64);
        assertThat(Invocation.of("ask", study).succeeded().out()).startsWith("trial 65 ");
    }

    @Test
    void anEditThroughSqlIsNoDamage() throws SQLException {
        migrate();
        Databases.edit(store, "UPDATE trials SET task = 'renamed' WHERE task = 'week-1'");

        assertThat(trials().get(0)).containsEntry("task", "renamed");
    }

    @Test
    @Timeout(300)
    void tellSaysThatItWaitsForAReaderAndThenSucceeds() throws Exception {
        Path log = folder.resolve("log");
        try (Launched launched = new Launched()) {
            Process tell;
            try (Connection reader = Databases.connect(store);
                    Statement statement = reader.createStatement();
                    ResultSet cursor = statement.executeQuery("SELECT * FROM trials")) {
                assertThat(cursor.next()).isTrue();
                tell = launched.start(folder, log, "tell", "--trial", "62", "--value", "7");
                while (!Files.readString(log).contains("for another program to let go of")) {
                    assertThat(tell.waitFor(10, TimeUnit.MILLISECONDS)).isFalse();
                }
            }
            assertThat(tell.waitFor()).isZero();
        }
        assertThat(trials().get(61)).containsEntry("value", 7.0);
    }
}
