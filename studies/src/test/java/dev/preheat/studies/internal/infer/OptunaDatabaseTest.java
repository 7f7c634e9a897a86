package dev.preheat.studies.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Goal;
import dev.preheat.PastTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptunaDatabaseTest {
    /** The tables and columns of Optuna's storage that are read, with two studies. */
    private static final String STORAGE = """
            CREATE TABLE studies (study_id, study_name);
            CREATE TABLE study_directions (study_id, objective, direction);
            CREATE TABLE trials (trial_id, number, study_id, state, datetime_start);
            CREATE TABLE study_system_attributes (study_id, key, value_json);
            CREATE TABLE trial_values (trial_id, objective, value);
            CREATE TABLE trial_params (param_id INTEGER PRIMARY KEY, trial_id, param_name, param_value, distribution_json);
            CREATE TABLE trial_user_attributes (trial_id, key, value_json);
            INSERT INTO studies VALUES (1, 'may'), (2, 'june');
            INSERT INTO study_directions VALUES (1, 0, 'MINIMIZE'), (2, 0, 'MINIMIZE');
            INSERT INTO trials VALUES (1, 0, 1, 'COMPLETE', '2025-05-01 09:00:00.000000'), (2, 1, 1, 'PRUNED', NULL),
              (3, 0, 2, 'COMPLETE', '2025-06-01 09:00:00.000000'), (4, 1, 2, 'FAIL', NULL);
            INSERT INTO trial_values VALUES (1, 0, 0.25), (2, 0, -99.0), (3, 0, 0.75);
            INSERT INTO trial_user_attributes VALUES (1, 'variance', '0.5');
            INSERT INTO trial_params (trial_id, param_name, param_value, distribution_json) VALUES
              (1, 'batch', 0.0, '{"name": "CategoricalDistribution", "attributes": {"choices": [64, 16, null]}}'),
              (2, 'batch', 1.0, '{"name": "CategoricalDistribution", "attributes": {"choices": [64, 16, null]}}'),
              (3, 'batch', 0.0, '{"name": "CategoricalDistribution", "attributes": {"choices": [null, "all"]}}'),
              (1, 'value', 0.01, '{"name": "FloatDistribution",
                                   "attributes": {"step": null, "low": 1e-05, "high": 0.1, "log": true}}'),
              (3, 'value', 0.5, '{"name": "LogUniformDistribution", "attributes": {"low": 0.001, "high": 1.0}}');
            """;

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    private Path database(String sql) throws SQLException, IOException {
        Path plain = folder.resolve("optuna.db");
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + plain);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate("BEGIN;" + sql + "COMMIT;");
        }
        return Files.move(plain, folder.resolve("my runs #1 100%.db"));
    }

    @Test
    void usesDeclaredRangesAndTurnsIndicesIntoChoices() throws SQLException, IOException {
        Path file = database(STORAGE);
        byte[] before = Files.readAllBytes(file);
        Inferred study = Inference.of(List.of(file), null, notes::add);
        assertThat(study.goal()).contains(Goal.MINIMIZE);
        assertThat(study.space().parameters())
                .map(StudyText::declaration)
                .containsExactly(
                        "batch = { type = \"choice\", values = [64, 16, \"None\", \"all\"] }",
                        "params_value = { type = \"real\", min = 1e-5, max = 1.0, log = true }");

        List<PastTask> tasks = study.tasks(notes::add);
        assertThat(tasks)
                .map(task -> task + " " + task.point(0) + " " + task.value(0) + " "
                        + task.variance(0).orElse(0))
                .containsExactly(
                        "may (1 results) {batch=64, params_value=0.01} 0.25 0.5",
                        "june (1 results) {batch=None, params_value=0.5} 0.75 0.0");
        assertThat(notes)
                .containsExactly(
                        file + ": 1 row skipped, in the state \"PRUNED\"",
                        file + ": 1 row skipped, in the state \"FAIL\"");
        assertThat(file).hasBinaryContent(before);
    }

    @Test
    void readsAllOfSeveralObjectivesOrTheOneThatIsNamed() throws SQLException, IOException {
        List<Path> files = List.of(database(STORAGE + """
                INSERT INTO study_directions VALUES (1, 1, 'MAXIMIZE'), (2, 1, 'MAXIMIZE');
                INSERT INTO trial_values VALUES (1, 1, 8.0);
                """));
        assertThatThrownBy(() -> Inference.of(files, null, notes::add))
                .hasMessageContaining("\"values_0\", \"values_1\"");
        assertThat(Inference.of(files, "values_1", notes::add).goal()).contains(Goal.MAXIMIZE);
        Inferred both = Inference.withHints(files, Hints.of(null), notes::add);
        assertThat(both.goals()).isEqualTo(Map.of("values_0", Goal.MINIMIZE, "values_1", Goal.MAXIMIZE));
        PastTask may = both.tasks(notes::add).get(0);
        assertThat(List.of(may.value(0), may.outcome("values_1").value(0))).containsExactly(0.25, 8.0);
    }

    @Test
    void refusesAnotherKindOfDatabase() throws SQLException, IOException {
        List<Path> files = List.of(database("CREATE TABLE other (x);"));
        assertThatThrownBy(() -> Inference.of(files, null, notes::add)).hasMessageContaining("not one of Optuna");
    }
}
