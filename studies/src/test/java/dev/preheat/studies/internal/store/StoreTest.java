package dev.preheat.studies.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Goal;
import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Trial;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.trial.Change;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.Evaluation.Failure;
import dev.preheat.studies.internal.trial.Evaluation.Result;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
    private static final Point POINT = Point.of(Map.of("a", 3));

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void nameTheFile() {
        file = folder.resolve("study.db");
    }

    private Store open() {
        return Store.open(file, Outcomes.of("profit", Goal.MAXIMIZE));
    }

    private static boolean finish(Store store, long id, Evaluation evaluation) {
        return store.tell(id, evaluation, Change.Mode.TELL).isMade();
    }

    private static StoredTrial stored(long id, String task, Point point, Evaluation evaluation, long revision) {
        Map<String, Measured> outcomes = evaluation instanceof Result result
                ? Map.of("profit", new Measured(result.value(), result.variance()))
                : Map.of();
        return new StoredTrial(id, task, point, evaluation, revision, outcomes, false);
    }

    private void edit(String script) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file)) {
            new Sql(connection).script(script);
        }
    }

    private void fill() {
        try (Store store = open()) {
            store.addFinished("t", POINT, new Result(1, null));
        }
    }

    private void assertRefusedUntouched(Runnable opening, String cause) throws IOException {
        byte[] before = Files.readAllBytes(file);
        String[] files = folder.toFile().list();
        assertThatThrownBy(opening::run).isInstanceOf(InputException.class).hasMessageContaining(cause);
        assertThat(file).hasBinaryContent(before);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(files);
    }

    @Test
    void readingCreatesNoFile() {
        try (Store store = open()) {
            assertThat(store.since(0)).isEmpty();
            assertThat(store.tally("t").finished()).isZero();
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void keepsTheOrderOfTelling() {
        try (Store store = open()) {
            assertThat(store.add("t", List.of(POINT, POINT, POINT), false))
                    .extracting(Trial::id)
                    .containsExactly(1L, 2L, 3L);
            long seen = store.since(0).get(2).revision();
            finish(store, 3, new Result(1, null));
            finish(store, 1, new Failure("no"));

            assertThat(store.since(0)).extracting(StoredTrial::id).containsExactly(2L, 3L, 1L);
            assertThat(store.since(seen)).extracting(StoredTrial::state).containsExactly("complete", "failed");
        }
    }

    @Test
    void keepsOddTextAndEveryBitOfANumber() {
        file = folder.resolve("a b%20#é.db");
        String task = "'); DROP TABLE trials; --\n😀";
        Point point =
                Point.of(Map.of("\"", "3", "x", 0.1 + 0.2, "tiny", Double.MIN_VALUE, "n", (1L << 53) - 1, "r", 2.0));
        try (Store store = open()) {
            store.addFinished(task, point, new Result(1e12 + 1e-3, 1e-300));
        }
        try (Store store = open()) {
            assertThat(store.since(0)).containsExactly(stored(1, task, point, new Result(1e12 + 1e-3, 1e-300), 2));
        }
        assertThat(file).exists();
    }

    @Test
    void aRepeatedTellIsHarmlessAndAConflictingOneIsRefused() {
        try (Store store = open()) {
            store.add("t", List.of(POINT, POINT), false);
            assertThat(finish(store, 1, new Result(-0.0, 0.5))).isTrue();
            assertThat(finish(store, 2, new Failure("once"))).isTrue();
            List<StoredTrial> before = store.since(0);

            assertThat(finish(store, 1, new Result(-0.0, 0.5))).isFalse();
            assertThat(finish(store, 2, new Failure("twice"))).isFalse();
            for (Evaluation other : List.of(new Result(1, 0.5), new Result(0, null), new Failure("no"))) {
                assertThatThrownBy(() -> finish(store, 1, other))
                        .hasMessageContaining("already finished, with value 0.0");
            }
            assertThatThrownBy(() -> finish(store, 2, new Result(1, null))).hasMessageContaining("already finished");
            assertThatThrownBy(() -> finish(store, 9, new Result(1, null))).hasMessageContaining("no trial 9");
            assertThat(store.since(0)).isEqualTo(before);
        }
    }

    @Test
    void whatAKillOrADeletedStoreLeftDoesNotSpoilANewOne() throws IOException {
        Files.writeString(folder.resolve("study.db-new"), "half a store");
        Files.writeString(folder.resolve("study.db-journal"), "another store's pages");
        fill();

        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("study.db", "study.db-lock");
        try (Store store = open()) {
            assertThat(store.since(0)).hasSize(1);
        }
    }

    @Test
    void refusesAnotherObjectiveOrGoal() throws IOException {
        fill();
        assertRefusedUntouched(() -> Store.open(file, Outcomes.of("cost", Goal.MAXIMIZE)), "says to maximize \"cost\"");
        assertRefusedUntouched(
                () -> Store.open(file, Outcomes.of("profit", Goal.MINIMIZE)), "says to minimize \"profit\"");
    }

    @Test
    void refusesANewerFormatEvenWhenAlreadyOpen() throws IOException, SQLException {
        fill();
        try (Store store = open()) {
            edit("PRAGMA user_version = " + (Format.VERSION + 1));
            assertRefusedUntouched(() -> store.add("t", List.of(POINT), false), "a newer Preheat");
        }
        assertRefusedUntouched(this::open, "a newer Preheat");
    }

    @Test
    void refusesOtherFiles() throws IOException, SQLException {
        edit("CREATE TABLE trials (number INTEGER)");
        assertRefusedUntouched(this::open, "not a Preheat store");
        Files.writeString(file, "some notes of mine\n".repeat(100));
        assertRefusedUntouched(this::open, "not a Preheat store");
    }

    @Test
    void namesATrialThatAnEditHasDamaged() throws SQLException {
        fill();
        edit("UPDATE trials SET value = 'high'");
        try (Store store = open()) {
            assertThatThrownBy(() -> store.since(0)).hasMessageContaining("trial 1 is damaged");
        }
    }

    @Test
    void aFullDiskCostsOnlyTheChangeThatDidNotFit() {
        fill();
        try (Database database = new Database(file, new Format(file, "profit", Goal.MAXIMIZE))) {
            assertThatThrownBy(() -> database.write(sql -> {
                        sql.number("PRAGMA max_page_count = 1"); // SQLite raises this to the present size.
                        sql.update("UPDATE trials SET value = 2");
                        sql.update("UPDATE trials SET task = ?", "x".repeat(100_000));
                        return 0;
                    }))
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageContaining("the disk is full");

            long value = database.write(sql -> sql.number("SELECT value FROM trials"));
            assertThat(value).isEqualTo(1);
        }
    }

    @Test
    void opensAStoreOfFormatOne() throws IOException, SQLException {
        try (InputStream script = StoreTest.class.getResourceAsStream("version-1.sql")) {
            edit(new String(script.readAllBytes(), UTF_8));
        }
        StoredTrial pending = stored(3, "new", Point.of(Map.of("a", 5)), null, 3);
        try (Store store = open()) {
            assertThat(store.since(0))
                    .containsExactly(
                            pending,
                            stored(2, "old", Point.of(Map.of("a", 4, "k", true)), new Failure("timed out"), 4),
                            stored(1, "old", POINT.with("b", 0.25).with("k", "rbf"), new Result(1.5, 0.1), 5));
            assertThat(store.tally("new").started()).containsExactly(pending);
            assertThat(store.addFinished("new", POINT, new Result(2, null))
                            .after()
                            .id())
                    .isEqualTo(4);
        }
    }
}
