package dev.preheat.problems.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Goal;
import dev.preheat.Method;
import dev.preheat.PastTask;
import dev.preheat.Space;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplayTest {
    private static final Space LINE = Space.builder().integer("x", 0, 39).build();

    /** A cost with its least at {@code centre}. */
    private static PastTask valley(String name, int centre, double scale) {
        PastTask.Builder task = PastTask.builder(name, LINE);
        IntStream.range(0, 40)
                .forEach(x -> task.add(new double[] {x}, scale * Math.sqrt(Math.abs(x - centre)), Double.NaN));
        return task.build();
    }

    private static Result replay(List<PastTask> tasks, String... options) {
        Experiment experiment = new TableExperiment(
                (files, objective) -> new TableExperiment.Contents(tasks, "cost", Optional.empty(), List.of()));
        Settings settings = Settings.of(experiment, 3)
                .withMethods(Method.BLEND, Method.RANDOM)
                .withOption("evaluations", "5");
        for (int i = 0; i < options.length; i += 2) {
            settings = settings.withOption(options[i], options[i + 1]);
        }
        return experiment.run(settings);
    }

    @Test
    void aHelpfulHistorySavesEvaluationsAndANegatedOneMisleadsAtFirst() {
        List<PastTask> tasks =
                List.of(valley("a", 30, 1), valley("b", 30, 10), valley("c", 31, 100), valley("flat", 0, 0));
        Result result = replay(tasks, "goal", "minimize", "rows", "all");
        Table regrets = result.tables().get(0);
        assertThat(regrets.cell("3", "blend").mean())
                .isLessThan(regrets.cell("5", "random").mean());
        assertThat(result.tables().get(1).cell("5", "blend").mean()).isEqualTo(1);
        assertThat(result.notes())
                .contains(
                        "Warm starting with blend would have saved 4 of every 5 evaluations of random.",
                        "Task \"flat\" serves only as history: its values do not differ.");
        Result negated = replay(tasks, "goal", "minimize", "history", "negated");
        assertThat(negated.tables().get(0).cell("1", "blend").mean()).isGreaterThan(90);
    }

    @Test
    void aTaskIsNeverPartOfItsOwnHistory() {
        Result result = replay(List.of(valley("left", 0, 1), valley("right", 39, 1)), "goal", "minimize");
        assertThat(result.tables().get(0).cell("1", "blend").mean()).isGreaterThan(95);
        assertThat(result.tables().get(0).cell("1", "copying").mean()).isEqualTo(100);
    }

    @Test
    void copyingTriesTheNearestRowsLatestFirstAndNoneTwice() {
        PastTask.Builder today = PastTask.builder("today", LINE);
        IntStream.of(0, 8, 16, 32).forEach(x -> today.add(new double[] {x}, x, Double.NaN));
        List<PastTask> history = List.of(valley("a", 1, 1), valley("b", 15, 1), valley("c", 18, 1), valley("d", 32, 1));
        // 32 is a row, 18 and 15 both stand for 16, and 1 stands for 0.
        assertThat(new RecordedTask(today.build()).copy(history, Goal.MINIMIZE, 5))
                .containsExactly(100, 50, 0, 0, 0);
    }

    @Test
    void shufflingKeepsThePointsAndTheValuesButNotTheirPairing() {
        PastTask task = valley("a", 0, 1);
        PastTask plain = Distortion.RECORDED.sample(task, 20, Run.of(1, 0).random("rows"));
        PastTask shuffled = Distortion.SHUFFLED.sample(task, 20, Run.of(1, 0).random("rows"));
        assertThat(IntStream.range(0, 20)).allMatch(i -> shuffled.point(i).equals(plain.point(i)));
        double[] values = IntStream.range(0, 20).mapToDouble(plain::value).toArray();
        assertThat(IntStream.range(0, 20).mapToDouble(shuffled::value).toArray())
                .containsExactlyInAnyOrder(values)
                .isNotEqualTo(values);
    }

    @Test
    void badRequestsSayWhatIsMissing() {
        List<PastTask> two = List.of(valley("a", 3, 1), valley("b", 4, 1));
        assertThatThrownBy(() -> replay(two)).hasMessageContaining("pass --goal maximize or --goal minimize");
        assertThatThrownBy(() -> replay(two, "goal", "least"))
                .hasMessageContaining("--goal is \"least\"; expected one of");
        assertThatThrownBy(() -> replay(two.subList(0, 1), "goal", "minimize"))
                .hasMessageContaining("needs at least two");
    }

    @Test
    void onAlpineTheLeastShiftedTaskOutweighsTheMostShifted() {
        Experiment alpine = new AlpineExperiment();
        Result result =
                alpine.run(Settings.of(alpine, 6).withMethods(Method.RGPE).withOption("evaluations", "7"));
        Table weights = result.tables().get(1);
        assertThat(weights.cell("7", "shift 1/12").mean())
                .isGreaterThan(weights.cell("7", "shift 5/12").mean() + 0.1);
        assertThat(result.tables().get(0).cell("7", "rgpe").mean())
                .isLessThan(result.tables().get(0).cell("3", "rgpe").mean());
    }
}
