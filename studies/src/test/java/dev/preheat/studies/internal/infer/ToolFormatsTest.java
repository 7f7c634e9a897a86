package dev.preheat.studies.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Goal;
import dev.preheat.PastTask;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Optuna's journals, SMAC's run histories, and tables of dictionaries. */
class ToolFormatsTest extends InferenceTestBase {
    private static final String STEPPED =
            "'{^name^: ^FloatDistribution^, ^attributes^:" + " {^step^: 0.1, ^low^: 0.0, ^high^: 0.3, ^log^: false}}'";
    private static final String FIXED = "'{^name^: ^IntDistribution^, ^attributes^: {^step^: 1, ^low^: 7, ^high^: 7}}'";
    private static final String CHOICE = "'{^name^: ^CategoricalDistribution^, ^attributes^: {^choices^: [^a^, ^b^]}}'";

    /** Each operation is its code and its fields, with an apostrophe for a quote and a caret for an escaped one. */
    private static String journal(String... operations) {
        StringBuilder text = new StringBuilder();
        for (String operation : operations) {
            text.append("{'op_code':" + operation.charAt(0) + ",'worker_id':'w'," + operation.substring(2) + "}\n");
        }
        return text.toString().replace("'", "\"").replace("^", "\\\"");
    }

    private List<String> results(Inferred study) {
        return history(study).tasks().stream()
                .flatMap(task -> IntStream.range(0, task.size()).mapToObj(i -> task.point(i) + " " + task.value(i)))
                .toList();
    }

    @Test
    void aJournalIsReplayedAsOptunaDoes() throws IOException {
        Inferred study = infer(
                write(journal(
                                "0 'study_name':'s','directions':[1]",
                                "4 'study_id':0",
                                "1 'study_id':0",
                                "4 'study_id':0",
                                "0 'study_name':'s','directions':[2]",
                                "0 'study_name':'s','directions':[1]",
                                "3 'study_id':1,'system_attr':{'study:metric_names':['gain']}",
                                "4 'study_id':1,'datetime_start':'2025-01-02T10:00:00.000000'",
                                "4 'study_id':1",
                                "5 'trial_id':1,'param_name':'x','param_value_internal':0.30000000000000004,"
                                        + "'distribution':" + STEPPED,
                                "5 'trial_id':1,'param_name':'n','param_value_internal':7,'distribution':" + FIXED,
                                "5 'trial_id':1,'param_name':'k','param_value_internal':1,'distribution':" + CHOICE,
                                "7 'trial_id':1,'step':0,'intermediate_value':NaN",
                                "6 'trial_id':1,'state':1,'values':[5.0]",
                                "6 'trial_id':1,'state':3,'values':null",
                                "6 'trial_id':2,'state':2,'values':[9.0]",
                                "4 'study_id':1,'state':1,'value':6.0,'values':null,'params':{'x':0.1,'n':7,'k':0},"
                                        + "'distributions':{'x':" + STEPPED + ",'n':" + FIXED + ",'k':" + CHOICE + "}")
                        + "{\"op_code\":4,\"work"),
                only());
        assertThat(study.columns().objective()).isEqualTo("value_gain");
        assertThat(study.goal()).contains(Goal.MAXIMIZE);
        assertThat(declarations(study))
                .containsExactly(
                        "x = { type = \"real\", min = 0.0, max = 0.3, step = 0.1 }",
                        "n = { type = \"int\", min = 7, max = 7 }",
                        "k = { type = \"choice\", values = [\"a\", \"b\"] }");
        assertThat(results(study)).containsExactly("{x=0.3, n=7, k=b} 5.0", "{x=0.1, n=7, k=a} 6.0");
        assertThat(notes)
                .satisfiesExactly(
                        note -> assertThat(note).contains("had not finished (line 18)"),
                        note -> assertThat(note).contains("PRUNED"));
    }

    @Test
    void aDamagedOrOversizedJournalIsRefused() throws IOException {
        String start = journal("0 'study_name':'s','directions':[1]");
        assertThatThrownBy(() -> infer(write(start + "{\"op_co\n" + start), only()))
                .hasMessageContaining("line 2: cannot be read as an Optuna journal");
        assertThatThrownBy(() -> infer(write(start + journal("6 'trial_id':0,'state':1")), only()))
                .hasMessageContainingAll("line 2", "trial 0 was never created");
        Path file = write(start);
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(100_000_001);
        }
        assertThatThrownBy(() -> infer(file, only())).hasMessageContaining("more than 100,000,000 bytes");
    }

    @Test
    void aDatabaseWhoseWriterWasKilledSaysWhatToDo() throws IOException, SQLException {
        Path live = sample("optuna-named-metric.db");
        Path killed = folder.resolve("killed.db");
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + live);
                Statement statement = connection.createStatement()) {
            // A small cache makes the unfinished write reach the disk.
            statement.executeUpdate("PRAGMA cache_size = 1; BEGIN; CREATE TABLE big AS SELECT zeroblob(500000)");
            Files.copy(live, killed);
            Files.copy(Path.of(live + "-journal"), Path.of(killed + "-journal"));
        }
        byte[] before = Files.readAllBytes(killed);
        assertThatThrownBy(() -> infer(killed, only()))
                .hasMessageContainingAll("killed", "optuna studies --storage")
                .hasMessageNotContaining("SQLITE");
        assertThat(killed).hasBinaryContent(before);
    }

    static Stream<String> sameThreeTrials() {
        String configs =
                "'configs': {'1': {'x': 0.25, 'k': 'a'}, '2': {'x': 0.5, 'k': 'a'}, '3': {'x': 1.125, 'k': 'b'}}}";
        String stats = "{\n  'stats': {'submitted': 3, 'finished': 3, 'running': 0},\n";
        return Stream.of("""
                        {'data': [[[1, null, 0], [5.0, 1.2, {'__enum__': 'StatusType.SUCCESS'}, {}]],
                        [[2, null, 0], [2147483647.0, 1.2, {'__enum__': 'StatusType.MEMOUT'}, {}]],
                        [[3, null, 0], [6.0, 1.2, {'__enum__': 'StatusType.SUCCESS'}, {}]]],""" + configs, stats + """
                        'data': [[1, null, 9, null, 5.0, 1.2, 1, 0.0, 1.2, {}], [2, null, 9, null, Infinity, 1.2, 2, 0.0, 1.2, {}],
                        [3, null, 9, null, 6.0, 1.2, 1, 0.0, 1.2, {}]],""" + configs, stats + """
                        'data': [[1, null, 9, null, 5.0, 1.2, 1.1, 1, 0.0, 1.2, {}], [2, null, 9, null, 7.0, 1.2, 1.1, 0, 0.0, 1.2, {}],
                        [3, null, 9, null, 6.0, 1.2, 1.1, 1, 0.0, 1.2, {}]],""" + configs, stats + """
                        'data': [{'config_id': 1, 'instance': null, 'budget': null, 'cost': 5.0, 'status': 1},
                        {'config_id': 2, 'cost': 7.0, 'status': 3}, {'config_id': 3, 'cost': 6.0, 'status': 1}],""" + configs, """
                        [{'state': 2, 'result': {'loss': 5.0, 'status': 'ok'}, 'misc': {'vals': {'x': [0.25], 'k': ['a']}}},
                        {'state': 2, 'result': {'loss': 9.0, 'status': 'fail'}, 'misc': {'vals': {'x': [0.5], 'k': []}}},
                        {'state': 2, 'result': {'loss': 6.0, 'status': 'ok'}, 'misc': {'vals': {'x': [1.125], 'k': ['b']}}}]""")
                .map(json -> json.replace('\'', '"'));
    }

    static Stream<String> hyperoptTable() {
        return Stream.of("""
                ,state,tid,spec,result,misc,book_time
                0,2,0,,"{'loss': 5.0, 'acc': 0.3, 'status': 'ok'}","{'tid': 0, 'cmd': ('domain_attachment', 'FMinIter_Domain'), 'idxs': {'x': [0]}, 'vals': {'x': [np.float64(0.25)], 'k': ['a']}}",2025-01-02 10:00:00.123
                1,2,1,,{'status': 'fail'},"{'tid': 1, 'vals': {'x': [0.5], 'k': []}}",2025-01-02 10:00:01.123
                2,2,2,,"{'loss': 6.0, 'status': 'ok'}","{'tid': 2, 'vals': {'x': [1.125], 'k': ['b']}}",2025-01-02 10:00:02.123
                """);
    }

    @ParameterizedTest
    @MethodSource({"sameThreeTrials", "hyperoptTable"})
    void everyLayoutOfSmacAndHyperoptGivesTheSameResults(String text) throws IOException {
        Inferred study = infer(write(text), only());
        assertThat(study.goal()).contains(Goal.MINIMIZE);
        assertThat(results(study)).containsExactly("{x=0.25, k=a} 5.0", "{x=1.125, k=b} 6.0");
    }

    @Test
    void smacsInstancesAreTasksAndItsBudgetIsAParameter() throws IOException {
        Inferred study = infer(write("""
                {"data": [[1, "iris", 0, 1.0, 5.0, 1, 1, 0, 0, {}], [2, "wine", 0, 9.0, 6.0, 1, 1, 0, 0, {}]],
                 "configs": {"1": {"x": 0.25}, "2": {"x": 0.5}}}"""), only());
        assertThat(parameters(study)).isEqualTo("x,budget");
        assertThat(history(study).tasks()).map(PastTask::name).containsExactly("iris", "wine");
        assertThatThrownBy(
                        () -> infer(write("{\"data\": [[1, null, 0, 0, 5, 1, 1, 0, 0, {}]], \"configs\": {}}"), only()))
                .hasMessageContaining("in run 1, \"1\" is missing");
    }

    @Test
    void dictionariesMayNestAndHoldAnyRepr() throws IOException {
        Inferred study = infer(write("""
                name;summary;config
                a;{'val_acc': 0.5, '_wandb': {'runtime': 3}};{'opt': {'lr': 1.125}, u'net': (64, 32), 'f': <class 'a.B'>, 's': 'x, y: \\'z}', 'w': None}
                b;{'val_acc': 0.75};{'opt': {'lr': np.float32(2.5)}, 'net': (8,), 'f': SVC(C=1, d=2), 's': np.str_('q'), 'w': 'on'}
                """), "val_acc");
        assertThat(results(study))
                .containsExactly(
                        "{opt.lr=1.125, net=(64, 32), f=<class 'a.B'>, s=x, y: 'z}, w=None} 0.5",
                        "{opt.lr=2.5, net=(8,), f=SVC(C=1, d=2), s=q, w=on} 0.75");
        assertThatThrownBy(() -> infer(write("loss,params / 1,{'x': 1} / 2,{'x': 2"), only()))
                .hasMessageContaining("line 3: \"params\" is \"{'x': 2\"; expected a dictionary");
        assertThatThrownBy(() -> infer(write("loss,params / 1,oops / 2,{'x': 2}"), only()))
                .hasMessageContaining("line 2: \"params\" is \"oops\"; expected a dictionary");
    }
}
