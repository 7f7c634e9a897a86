package dev.preheat.problems.internal.contextual;

import dev.preheat.ModelOptions;
import dev.preheat.PastTask;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Vectors;
import dev.preheat.problems.internal.experiment.Chart;
import dev.preheat.problems.internal.experiment.Curve;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.HeadStart;
import dev.preheat.problems.internal.experiment.Parts;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import dev.preheat.problems.internal.simulator.RandomSurface;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The two tables and the comparison of penalties in the paper on parallel MaxLEVI, and warm against cold. */
public final class LeviExperiment implements Experiment {
    private static final Parts PARTS = new Parts(List.of("table1", "table2", "penalty", "warm"));
    private static final int SAMPLES = 128;
    private static final String COST = "opportunity cost";

    /** One row of one of the paper's tables. */
    private record Published(int batch, String samples, String iterations, String speedup, String efficiency) {}

    /** One of the paper's tables. */
    private record Course(String name, int lengthscale, double target, List<Published> rows) {}

    private static final Course TABLE_1 = new Course(
            "table1",
            10,
            0.1,
            List.of(
                    new Published(1, "77", "77", "1", "1"),
                    new Published(4, "80", "20", "3.85", "0.96"),
                    new Published(8, "90", "11.3", "6.81", "0.85"),
                    new Published(16, "95", "6", "12.83", "0.80")));

    private static final Course TABLE_2 = new Course(
            "table2",
            30,
            0.01,
            List.of(
                    new Published(1, "28", "28", "1", "1"),
                    new Published(4, "28", "7", "3.95", "0.99"),
                    new Published(8, "32", "4", "8", "1"),
                    new Published(16, "40", "2.5", "11.1", "0.69")));

    @Override
    public String name() {
        return "levi";
    }

    @Override
    public String summary() {
        return "Parallel MaxLEVI: samples needed at each batch size, beside the paper's.";
    }

    @Override
    public int defaultRuns() {
        return 100;
    }

    @Override
    public List<Option> options() {
        return List.of(
                PARTS.option(),
                new Option("samples", "N", "Samples after the first stage (default: " + SAMPLES + ")."));
    }

    @Override
    public Result run(Settings settings) {
        List<String> parts = PARTS.chosen(settings);
        int samples = settings.integer("samples", SAMPLES, 1, 1_000);
        List<String> notes = new ArrayList<>(List.of(
                "Functions of a context and a setting, each from 0 to 100, are drawn from a Gaussian process with sd 10"
                        + " and observed with noise of sd 1. The opportunity cost is the policy's regret, averaged over "
                        + Landscape.TEST_CONTEXTS + " stratified contexts.",
                "As in the paper, the model is the true one, and samples are counted after a Latin hypercube of "
                        + Race.FIRST_STAGE + ". The mean cost is interpolated between measurements. A cell is empty if"
                        + " its target is not reached in " + samples + " samples."));
        List<Table> tables = new ArrayList<>();
        List<Chart> charts = new ArrayList<>();
        Map<List<Object>, Race> done = new HashMap<>();
        BiFunction<Course, Integer, Race> race = (course, batch) -> done.computeIfAbsent(
                List.of(course, batch),
                key -> Race.run(settings, course.lengthscale, batch, /* wholePoints= */ false, samples));
        for (Course course : List.of(TABLE_1, TABLE_2)) {
            if (parts.contains(course.name)) {
                List<Race> races = course.rows.stream()
                        .map(row -> race.apply(course, row.batch))
                        .toList();
                tables.add(table(course, races));
                List<Curve> curves = races.stream()
                        .map(each -> each.curve("batches of " + each.batch()))
                        .toList();
                charts.add(new Chart("Lengthscale " + course.lengthscale, "samples", COST, true, curves));
            }
        }
        if (parts.contains("penalty")) {
            tables.add(penalties(
                    race.apply(TABLE_1, 4),
                    Race.run(settings, TABLE_1.lengthscale, 4, /* wholePoints= */ true, samples)));
        }
        if (parts.contains("warm")) {
            String title = "MaxLEVI with a related past task: opportunity cost";
            int stride = Math.max(1, samples / 8);
            List<Integer> checkpoints =
                    IntStream.rangeClosed(1, 6).mapToObj(i -> i * stride).toList();
            HeadStart headStart = HeadStart.of(
                    checkpoints, Runs.map(settings, "warm", run -> coldAndWarm(settings, run, checkpoints)));
            notes.add("Related tasks share a function of lengthscale 10, and each adds its own with sd 1. The past task"
                    + " is a cold run of the same length. Here the RBF kernel's hyperparameters are fitted, batches are"
                    + " of 4, and there is no first stage.");
            tables.addAll(headStart.tables(title));
            charts.add(headStart.chart(title, COST));
        }
        return new Result("Parallel MaxLEVI", notes, tables, charts);
    }

    private static Table table(Course course, List<Race> races) {
        List<Table.Row> rows = new ArrayList<>();
        for (int i = 0; i < races.size(); i++) {
            Race race = races.get(i);
            Published paper = course.rows.get(i);
            Estimate samples = race.samplesTo(course.target);
            Estimate efficiency = race.efficiency(races.get(0), course.target);
            rows.add(new Table.Row(
                    Integer.toString(race.batch()),
                    List.of(
                            samples.beside(paper.samples),
                            times(1.0 / race.batch(), samples).beside(paper.iterations),
                            times(race.batch(), efficiency).beside(paper.speedup),
                            efficiency.beside(paper.efficiency))));
        }
        return new Table(
                "Lengthscale " + course.lengthscale + ": reaching an opportunity cost of " + course.target,
                "batch",
                List.of("samples", "iterations", "speedup", "efficiency"),
                rows);
    }

    private static Table penalties(Race context, Race all) {
        List<Table.Row> rows = new ArrayList<>();
        for (int i = context.costs().get(0).length - 1; i > 0; i -= 4) {
            int checkpoint = i;
            double[] ours =
                    context.costs().stream().mapToDouble(run -> run[checkpoint]).toArray();
            double[] other =
                    all.costs().stream().mapToDouble(run -> run[checkpoint]).toArray();
            rows.add(
                    0,
                    new Table.Row(
                            Integer.toString(i * context.stride()),
                            List.of(
                                    Estimate.of(ours),
                                    Estimate.of(other),
                                    Estimate.of(Vectors.difference(other, ours)))));
        }
        return new Table(
                "Lengthscale 10, batches of 4: opportunity cost under each penalty",
                "samples",
                List.of("context only", "all coordinates", "difference"),
                rows);
    }

    private static double[][] coldAndWarm(Settings settings, Run run, List<Integer> checkpoints) {
        RandomSurface shared = Landscape.surface(TABLE_1.lengthscale, run.random("function"));
        Landscape past = new Landscape(shared.perturbed(1, run.random("past")), run.random("tests"));
        Landscape current = new Landscape(shared.perturbed(1, run.random("current")), run.random("tests"));
        PastTask history;
        try (Learner earlier = new Learner(past, fitted(List.of()), settings.engine(), run.split("past"))) {
            earlier.sample(checkpoints.get(checkpoints.size() - 1), 4);
            history = earlier.results();
        }
        double[][] costs = new double[2][checkpoints.size()];
        List<Learner.Plan> plans = List.of(fitted(List.of()), fitted(List.of(history)));
        for (int p = 0; p < plans.size(); p++) {
            try (Learner learner = new Learner(current, plans.get(p), settings.engine(), run)) {
                for (int i = 0; i < checkpoints.size(); i++) {
                    learner.sample(checkpoints.get(i) - learner.results().size(), 4);
                    costs[p][i] = current.opportunityCost(learner.policy());
                }
            }
        }
        return costs;
    }

    private static Learner.Plan fitted(List<PastTask> past) {
        return new Learner.Plan(ModelOptions.FITTED.withKernel(Kernel.RBF), /* wholePoints= */ false, past);
    }

    private static Estimate times(double factor, Estimate estimate) {
        return new Estimate(factor * estimate.mean(), factor * estimate.standardError(), null);
    }
}
