package dev.preheat.problems.internal.drift;

import dev.preheat.Goal;
import dev.preheat.PastTask;
import dev.preheat.problems.internal.drift.Comparison.Scores;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Parts;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The default method, warm and cold, against copying past best rows, on tasks whose optimum moves. */
public final class DriftExperiment implements Experiment {
    private static final String TITLE = "Warm, cold and copying when the optimum moves";
    private static final Parts PARTS = new Parts(List.of("families", "ato"));
    private static final List<Integer> CHECKPOINTS = List.of(0, 2, 5, 10, 20, 50);
    private static final int EVALUATIONS = 10;
    private static final int WEEKS = 12;
    private static final int FIRST_BUDGET = 50;

    /** A family's draw scores one task where a season averages many, so a run makes more than one. */
    private static final int DRAWS_A_RUN = 2;

    @Override
    public String name() {
        return "drift";
    }

    @Override
    public String summary() {
        return TITLE + ".";
    }

    @Override
    public int defaultRuns() {
        return 4;
    }

    @Override
    public List<Option> options() {
        return List.of(
                PARTS.option(),
                new Option("evaluations", "N", "Evaluations of each scored task (default: " + EVALUATIONS + ")."),
                new Option("weeks", "N", "Weeks of the assemble-to-order problem (default: " + WEEKS + ")."));
    }

    @Override
    public Result run(Settings settings) {
        List<String> parts = PARTS.chosen(settings);
        int evaluations = settings.integer("evaluations", EVALUATIONS, 1, 1_000);
        Season season = new Season(settings.integer("weeks", WEEKS, 2, 1_000), FIRST_BUDGET);
        List<Integer> checkpoints = Stream.concat(
                        CHECKPOINTS.stream().filter(count -> count < evaluations), Stream.of(evaluations))
                .toList();
        Comparison comparison = new Comparison(checkpoints, settings.engine());
        List<String> notes = new ArrayList<>();
        notes.add(
                "warm and cold are the default method with and without the history. copying takes the last task's best"
                        + " row; given evaluations, it tries the past tasks' best rows, latest first, and keeps the best."
                        + " A lead is taken within each run, and is positive where warm does better.");
        List<Standings> all = new ArrayList<>();
        List<Table> tables = new ArrayList<>();
        if (parts.contains("families")) {
            int draws = DRAWS_A_RUN * settings.runs();
            notes.add("Each family is drawn " + draws + " times, with " + Family.PAST_TASKS
                    + " past tasks that a random local search has tuned.");
            for (Family family : Family.ALL) {
                List<List<Scores>> runs = Runs.map(
                        settings, family.label(), draws, run -> solve(family, comparison, run.split(family.label())));
                all.add(new Standings(family.label(), Goal.MINIMIZE, checkpoints, runs));
            }
            tables.add(new Table(
                    "Warm regret over copying's, by evaluations; above 1 is a loss",
                    "family",
                    checkpoints.stream().map(String::valueOf).toList(),
                    all.stream().map(Standings::ratios).toList()));
        }
        if (parts.contains("ato")) {
            notes.add("ATO's demand drifts for " + season.weeks() + " weeks. The first has " + FIRST_BUDGET
                    + " cold evaluations, and each later week's " + evaluations
                    + " warm ones join the history. Profits are averaged over the later weeks.");
            all.add(new Standings(
                    "ATO",
                    Goal.MAXIMIZE,
                    checkpoints,
                    Runs.map(settings, "ATO", run -> season.solve(comparison, run))));
        }
        all.forEach(standings -> tables.add(standings.table()));
        return new Result(
                TITLE, notes, tables, all.stream().map(Standings::chart).toList());
    }

    private static List<Scores> solve(Family family, Comparison comparison, Run run) {
        List<ShiftedTask> tasks = family.draw(run);
        List<PastTask> history = family.tune(tasks.subList(0, Family.PAST_TASKS), run);
        return comparison.solve(tasks.get(Family.PAST_TASKS), history, run).scores();
    }
}
