package dev.preheat.studies.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Goal;
import dev.preheat.History;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small imitations of what tools export and people type. */
class RealFilesTest extends InferenceTestBase {
    @ParameterizedTest(name = "{0} {1}")
    @CsvSource(delimiter = '|', textBlock = """
            ax-two-metrics.csv          | strength       | strength       | x1,x2                    | 4  | -weight |
            ax-two-metrics.csv          | weight         | weight         | x1,x2                    | 4  |         |
            dict-column.csv             |                | loss           | rate,leaves              | 3  |         | "rounds": it stands outside
            lab-other-results.csv       | Efficiency [%] | Efficiency [%] | Temp [C],Speed [mm/s],Current [mA],Voltage [V] | 4 | +Current [mA],+Voltage [V] | --ignore "Current [mA],Voltage [V]"
            mixture.csv                 |                | score          | A (%),B (%),C (%)        | 8  |         | A (%) + B (%) + C (%) == 100
            mlflow-page.csv             | accuracy       | accuracy       | depth,learning_rate      | 3  |         |
            numbered-experiments.csv    |                | Yield          | Temp,Conc                | 4  |         | "Experiment": it numbers the rows
            on-a-grid.csv               |                | value          | batch,dropout            | 6  |         |
            one-smooth-task.csv         |                | Yield          | Temp,Conc                | 30 |         |
            optuna-journal.log          |                | value          | x                        | 1  |         |
            optuna-named-metric.csv     |                | value_sharpe   | x                        | 3  |         |
            optuna-named-metric.csv     | sharpe         | value_sharpe   | x                        | 3  |         |
            optuna-named-metric.db      |                | value_sharpe   | x                        | 8  |         |
            optuna-named-metric.db      | sharpe         | value_sharpe   | x                        | 8  |         |
            optuna-named-metric.db      | value          | value          | x                        | 8  |         |
            pending.csv                 |                | yield          | ligand,conc              | 2  |         | 2 rows skipped, in the state "PENDING"
            percent.csv                 |                | Yield (%)      | temp,conc                | 3  |         | as written
            row-label.csv               |                | yield          | temp,conc                | 8  |         | "entry": it numbers the rows
            run-order.csv               |                | Yield          | Temp,Conc                | 4  |         | "StdOrder", "RunOrder": it numbers
            setting-named-objective.csv |                | score          | eta,max_depth            | 3  |         | "objective": it is always
            smac-runhistory.json        |                | cost           | x                        | 1  |         |
            time-factor.csv             |                | Yield          | Temp,Reaction time       | 6  |         |
            type-row.csv                |                | yield          | temp,conc                | 3  |         | units or types (line 2
            units-row.csv               |                | yield          | temp,conc                | 3  |         | units or types (line 2
            wandb.csv                   | val_acc        | val_acc        | lr                       | 4  |         | "val_f1_macro": it looks like a result
            """)
    void findsTheObjectiveTheParametersAndTheRows(
            String file, String named, String objective, String parameters, int rows, String doubts, String note)
            throws IOException {
        Inferred study = infer(sample(file), named);
        History history = history(study);
        assertThat(study.columns().objective()).isEqualTo(objective);
        assertThat(parameters(study)).isEqualTo(parameters);
        assertThat(history.tasks()).hasSize(1);
        assertThat(history.size()).isEqualTo(rows);
        assertThat(doubts(study)).isEqualTo(doubts == null ? "" : doubts);
        if (note != null) {
            assertThat(notes).anyMatch(each -> each.contains(note));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            optuna-two-spaces.db | "features" and "tuning" have different parameters            | tuning | c | 4  | MAXIMIZE
            optuna-two-goals.db  | "acc" and "err" have different goals (maximize, and minimize) | err    | x | 12 | MINIMIZE
            """)
    void unrelatedStudiesMustBeChosenAmong(
            String name, String cause, String chosen, String parameters, int rows, Goal goal) throws IOException {
        Path file = sample(name);
        assertThatThrownBy(() -> infer(file, only())).hasMessageContainingAll(cause, "--study");
        assertThatThrownBy(() -> infer(file, only("typo"))).hasMessageContainingAll("\"typo\"; it has", chosen);
        Inferred study = infer(file, only(chosen));
        assertThat(study.columns().objective()).isEqualTo("value");
        assertThat(study.goal()).contains(goal);
        assertThat(parameters(study)).isEqualTo(parameters);
        assertThat(history(study).tasks()).singleElement().hasToString(chosen + " (" + rows + " results)");
    }

    @Test
    void percentagesAndSharedNamesHaveTheRightValues() throws IOException {
        assertThat(history(infer(sample("percent.csv"), only())).tasks().get(0).value(0))
                .isEqualTo(41);
        Path page = sample("mlflow-page.csv");
        assertThat(history(infer(page, "accuracy")).tasks().get(0).point(0))
                .hasToString("{depth=4, learning_rate=0.1}");
        assertThat(history(infer(page, "learning_rate")).tasks().get(0).value(0))
                .isEqualTo(0.001);
    }

    @Test
    void aGridIsKept() throws IOException {
        assertThat(declarations(infer(sample("on-a-grid.csv"), only())))
                .containsExactly(
                        "batch = { type = \"ordinal\", values = [128, 256, 512, 1024], log = true }",
                        "dropout = { type = \"real\", min = 0.1, max = 0.4, step = 0.1 }");
    }

    @Test
    void theUserDecidesWhichColumnsAreSettings() throws IOException {
        Path file = sample("lab-other-results.csv");
        String objective = "Efficiency [%]";
        List<String> none = List.of();
        Inferred ignoring = infer(file, new Hints(objective, none, List.of("Current [mA],Voltage [V]"), none, none));
        assertThat(parameters(ignoring)).isEqualTo("Temp [C],Speed [mm/s]");
        Inferred naming = infer(file, new Hints(objective, List.of("Voltage [V]", "temp [c]"), none, none, none));
        assertThat(parameters(naming)).isEqualTo("Temp [C],Voltage [V]");
        assertThat(notes).noneMatch(note -> note.contains("doubtful"));
        assertThatThrownBy(() -> infer(file, new Hints(objective, none, List.of("Volts"), none, none)))
                .hasMessageContaining("no column for \"Volts\", which --ignore names");
        assertThatThrownBy(() -> infer(file, new Hints(objective, List.of(objective), none, none, none)))
                .hasMessageContaining("is the objective");
        Hints outside = new Hints(null, List.of("rate,rounds"), none, none, none);
        assertThat(parameters(infer(sample("dict-column.csv"), outside))).isEqualTo("rounds,rate");
    }
}
