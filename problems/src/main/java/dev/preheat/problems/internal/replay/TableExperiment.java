package dev.preheat.problems.internal.replay;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.internal.Vectors;
import dev.preheat.problems.internal.experiment.Chart;
import dev.preheat.problems.internal.experiment.Copying;
import dev.preheat.problems.internal.experiment.Curve;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Replays a table of past results: each task in turn is solved afresh, with the others as its history. */
public final class TableExperiment implements Experiment {
    /**
     * The content of some files.
     *
     * @param goal present if the files state it
     * @param notes guesses that the user should check
     */
    public record Contents(List<PastTask> tasks, String objective, Optional<Goal> goal, List<String> notes) {}

    /** Reads tables. */
    @FunctionalInterface
    public interface Reader {
        /** Returns the files' tasks, all in one space. The objective is null if the user named none. */
        Contents read(List<Path> files, @Nullable String objective);
    }

    private record Plan(
            List<PastTask> tasks,
            List<RecordedTask> replayed,
            Goal goal,
            int rows,
            Distortion distortion,
            int evaluations) {}

    private static final List<Method> COLD = List.of(Method.EI, Method.KG, Method.RANDOM);

    private final Reader reader;

    public TableExperiment(Reader reader) {
        this.reader = reader;
    }

    @Override
    public String name() {
        return "table";
    }

    @Override
    public String summary() {
        return "What warm starting would have saved on a table of past results.";
    }

    @Override
    public int defaultRuns() {
        return 20;
    }

    @Override
    public List<Method> defaultMethods() {
        return List.of(Method.AUTO, Method.RGPE, Method.EI, Method.RANDOM);
    }

    @Override
    public List<Option> options() {
        return List.of(
                new Option("objective", "COLUMN", "The column to optimize (default: as init infers it)."),
                new Option("goal", "GOAL", "maximize or minimize; needed unless the files state it."),
                new Option("rows", "N", "Random rows of each past task in the history, or all (default: 50)."),
                new Option("evaluations", "N", "Evaluations of each task (default: 20)."),
                new Option("history", "KIND", "recorded, negated or shuffled (default: recorded)."));
    }

    @Override
    public Optional<String> files() {
        return Optional.of("Past results: one table with a task column, or one file for each task.");
    }

    @Override
    public Result run(Settings settings) {
        int evaluations = settings.integer("evaluations", 20, 1, 1_000);
        int rows = settings.option("rows").equals(Optional.of("all"))
                ? Integer.MAX_VALUE
                : settings.integer("rows", 50, 1, 100_000_000);
        Distortion distortion = choice(settings, "history", Distortion.values()).orElse(Distortion.RECORDED);
        Optional<Goal> goal = choice(settings, "goal", Goal.values());
        Contents contents =
                reader.read(settings.files(), settings.option("objective").orElse(null));
        List<String> notes = new ArrayList<>(contents.notes);
        Plan plan = new Plan(
                contents.tasks,
                replayable(contents.tasks, notes),
                goal.or(contents::goal)
                        .orElseThrow(() ->
                                new IllegalArgumentException("the files do not say whether \"" + contents.objective
                                        + "\" should be high or low; pass --goal maximize or --goal minimize")),
                rows,
                distortion,
                evaluations);
        notes.add("Each of " + plan.replayed.size() + " tasks is solved among its own rows, to " + word(plan.goal)
                + " \""
                + contents.objective + "\". Its history is "
                + (rows == Integer.MAX_VALUE ? "all" : "up to " + rows + " random")
                + " rows of each other task, " + distortion.description() + ". ei, kg and random ignore the history. "
                + "copying tries the other tasks' best rows in turn, latest first, or the nearest that the task has.");
        List<Curve> curves = settings.methods().stream()
                .map(method -> Curve.of(
                        Curve.label(method),
                        1,
                        Runs.map(settings, Curve.label(method), run -> regrets(plan, method, settings, run))))
                .toList();
        List<Curve> shown = new ArrayList<>(curves);
        shown.add(Curve.of(Copying.LABEL, 1, Runs.map(settings, Copying.LABEL, run -> copyingRegrets(plan, run))));
        String title = "Regret, in percent of the task's range";
        List<Table> tables = new ArrayList<>(List.of(Checkpoints.table(title, shown, 1)));
        addSavings(settings.methods(), curves, tables, notes);
        return new Result(
                "Replay of past results",
                notes,
                tables,
                List.of(new Chart(title, "evaluations", "regret", true, shown)));
    }

    private static List<RecordedTask> replayable(List<PastTask> tasks, List<String> notes) {
        if (tasks.size() < 2) {
            throw new IllegalArgumentException("the files hold " + (tasks.isEmpty() ? "no task" : "one task")
                    + "; a replay needs at least two, in a \"task\" column or as one file each");
        }
        List<RecordedTask> replayed = new ArrayList<>();
        for (PastTask task : tasks) {
            Optional.of(task)
                    .filter(some -> some.size() > 0)
                    .map(RecordedTask::new)
                    .filter(RecordedTask::varies)
                    .ifPresentOrElse(
                            replayed::add,
                            () -> notes.add(
                                    "Task \"" + task.name() + "\" serves only as history: its values do not differ."));
        }
        if (replayed.isEmpty()) {
            throw new IllegalArgumentException(
                    "no task has two points with different values, so there is nothing to replay");
        }
        return replayed;
    }

    /** Returns the mean regret over the tasks after each evaluation. The replays share their models of past tasks. */
    private static double[] regrets(Plan plan, Method method, Settings settings, Run run) {
        List<PastTask> samples = COLD.contains(method) ? List.of() : samples(plan, run);
        Cache cache = new MemoryCache();
        double[] mean = new double[plan.evaluations];
        for (RecordedTask task : plan.replayed) {
            try (Optimizer optimizer = settings.optimizer(
                            task.space(),
                            plan.goal,
                            method,
                            run.split(task.name()).seed())
                    .history(History.of(others(samples, task)))
                    .cache(cache)
                    .build()) {
                Vectors.addTo(mean, 1.0 / plan.replayed.size(), task.replay(optimizer, plan.goal, plan.evaluations));
            }
        }
        return mean;
    }

    /** As {@link #regrets}, for copying from the same history. */
    private static double[] copyingRegrets(Plan plan, Run run) {
        List<PastTask> samples = samples(plan, run);
        double[] mean = new double[plan.evaluations];
        for (RecordedTask task : plan.replayed) {
            Vectors.addTo(
                    mean, 1.0 / plan.replayed.size(), task.copy(others(samples, task), plan.goal, plan.evaluations));
        }
        return mean;
    }

    /** Returns the rows of each task that serve as history in a run. */
    private static List<PastTask> samples(Plan plan, Run run) {
        UniformRandomProvider random = run.random("history");
        return plan.tasks.stream()
                .map(task -> plan.distortion.sample(task, plan.rows, random))
                .toList();
    }

    private static List<PastTask> others(List<PastTask> samples, RecordedTask task) {
        return samples.stream().filter(past -> !past.name().equals(task.name())).toList();
    }

    /** Says how soon each warm method is as good, on average, as the first cold one that was run. */
    private static void addSavings(List<Method> methods, List<Curve> curves, List<Table> tables, List<String> notes) {
        Optional<Curve> baseline = COLD.stream()
                .filter(methods::contains)
                .findFirst()
                .map(methods::indexOf)
                .map(curves::get);
        List<Curve> warm = curves.stream()
                .filter(curve -> !COLD.contains(methods.get(curves.indexOf(curve))))
                .toList();
        if (baseline.isEmpty() || warm.isEmpty()) {
            return;
        }
        Curve cold = baseline.get();
        tables.add(Checkpoints.table(
                "Evaluations needed to match a cold start",
                cold.label() + " after",
                warm,
                5,
                (curve, count) -> Estimate.exact(needed(curve, cold.at(count)))));
        int all = cold.x().size();
        double needed = needed(warm.get(0), cold.at(all));
        notes.add(
                needed < all
                        ? String.format(
                                Locale.ROOT,
                                "Warm starting with %s would have saved %.0f of every %d evaluations of %s.",
                                warm.get(0).label(),
                                all - needed,
                                all,
                                cold.label())
                        : "Warm starting with " + warm.get(0).label() + " would have saved nothing over " + all
                                + " evaluations of " + cold.label() + ".");
    }

    /** Returns the first number of evaluations with at most the target's regret; NaN if there is none. */
    private static double needed(Curve curve, Estimate target) {
        return curve.x().stream()
                .filter(count -> curve.at(count).mean() <= target.mean())
                .findFirst()
                .orElse(Double.NaN);
    }

    private static <E extends Enum<E>> Optional<E> choice(Settings settings, String option, E[] choices) {
        return settings.option(option)
                .map(text -> Stream.of(choices)
                        .filter(choice -> word(choice).equals(text))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("--" + option + " is \"" + text
                                + "\"; expected one of "
                                + Stream.of(choices).map(TableExperiment::word).collect(Collectors.joining(", ")))));
    }

    private static String word(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }
}
