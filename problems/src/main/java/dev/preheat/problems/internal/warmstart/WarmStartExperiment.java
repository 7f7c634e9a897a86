package dev.preheat.problems.internal.warmstart;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.internal.planner.Methods;
import dev.preheat.problems.internal.experiment.Chart;
import dev.preheat.problems.internal.experiment.Curve;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Runs;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import dev.preheat.problems.internal.simulator.AssembleToOrder;
import dev.preheat.problems.internal.simulator.Problem;
import dev.preheat.problems.internal.simulator.Rosenbrock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Warm against cold on a family of related problems. Every run makes its own history, so runs are independent. */
public final class WarmStartExperiment implements Experiment {
    private static final List<Integer> CHECKPOINTS = List.of(0, 1, 2, 5, 10, 20, 50);

    private final String name;
    private final String title;
    private final String measure;
    private final List<? extends Problem> family;
    private final Budget budget;

    /** The paper's figures for the first instance, by method and number of samples. */
    private final Map<String, Map<Integer, String>> published;

    private record Budget(int pastRuns, int pastSamples, int samples) {}

    /** One instance to solve after some others, with a number of random first points and then of samples. */
    private record Plan(Problem problem, List<Problem> related, int initial, int samples) {
        /** Returns after how many samples a method first has something to recommend. */
        int first(Method method) {
            return initial > 0 || Methods.usesHistory(method) ? 0 : 1;
        }
    }

    private WarmStartExperiment(
            String name,
            String title,
            String measure,
            List<? extends Problem> family,
            Budget budget,
            Map<String, Map<Integer, String>> published) {
        this.name = name;
        this.title = title;
        this.measure = measure;
        this.family = family;
        this.budget = budget;
        this.published = published;
    }

    /** Returns the comparison on RB1 to RB4. */
    public static Experiment rosenbrock() {
        return new WarmStartExperiment(
                "rosenbrock",
                "Warm against cold on the Rosenbrock family",
                "true regret",
                List.of(Rosenbrock.values()),
                new Budget(1, 25, 10),
                Map.of("wskg", Map.of(2, "near 0")));
    }

    /** Returns the comparison on ATO 1 to 4. The paper gives shares of the optimum, here taken of the best known. */
    public static Experiment assembleToOrder() {
        return new WarmStartExperiment(
                "ato",
                "Warm against cold on the assemble-to-order problem",
                "true profit",
                AssembleToOrder.INSTANCES,
                new Budget(2, 50, 20),
                Map.of(
                        "wskg", Map.of(10, "about 132"),
                        "kg", Map.of(10, "about 104", 20, "about 118", 50, "about 134"),
                        "ei", Map.of(20, "under 70", 50, "70 to 83")));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String summary() {
        return title + ".";
    }

    @Override
    public int defaultRuns() {
        return 100;
    }

    @Override
    public List<Method> defaultMethods() {
        return List.of(Method.WSKG, Method.AUTO, Method.KG, Method.EI);
    }

    @Override
    public List<Option> options() {
        return List.of(
                new Option("samples", "N", "Samples after the initial points (default: " + budget.samples + ")."),
                new Option("instances", "LIST", "Which of the instances 1,2,3,4 to solve (default: 1)."),
                new Option(
                        "initial",
                        "N",
                        "Random points before the first sample (default: " + Solver.INITIAL_POINTS + ")."),
                new Option(
                        "history",
                        "LIST",
                        "The instances solved before, oldest first (default: the next"
                                + (budget.pastRuns == 1 ? "" : " " + budget.pastRuns) + ")."));
    }

    @Override
    public Result run(Settings settings) {
        int samples = settings.integer("samples", budget.samples, 1, 1_000);
        int initial = settings.integer("initial", Solver.INITIAL_POINTS, 0, 1_000);
        List<String> notes = new ArrayList<>();
        notes.add(
                initial == 0
                        ? "No method is given random first points."
                        : "In each run all methods start from the same " + initial
                                + " random points. Samples are counted after those.");
        List<Table> tables = new ArrayList<>();
        List<Chart> charts = new ArrayList<>();
        for (int number : settings.integers("instances", List.of(1), 1, family.size())) {
            Problem problem = family.get(number - 1);
            List<Integer> next = IntStream.range(number, number + budget.pastRuns)
                    .mapToObj(index -> index % family.size() + 1)
                    .toList();
            List<Integer> past = settings.integers("history", next, 1, family.size());
            List<Problem> related =
                    past.stream().<Problem>map(other -> family.get(other - 1)).toList();
            Plan plan = new Plan(problem, related, initial, samples);
            notes.add("The history for " + problem.label() + " is a cold kg run of " + budget.pastSamples
                    + " samples on " + related.stream().map(Problem::label).collect(Collectors.joining(" and one on "))
                    + ", made anew for each run. kg and ei ignore it.");
            List<List<double[]>> runs = Runs.map(settings, problem.label(), run -> traces(plan, settings, run));
            List<Curve> curves = IntStream.range(0, settings.methods().size())
                    .mapToObj(m -> Curve.of(
                            Curve.label(settings.methods().get(m)),
                            plan.first(settings.methods().get(m)),
                            runs.stream().map(traces -> traces.get(m)).toList()))
                    .toList();
            String heading = problem.label() + ": " + measure + " of the recommendation";
            boolean asPublished = number == 1 && past.equals(next) && initial == Solver.INITIAL_POINTS;
            tables.add(table(heading, curves, samples, asPublished ? published : Map.of()));
            charts.add(new Chart(heading, "samples", measure, problem.goal() == Goal.MINIMIZE, curves));
        }
        return new Result(title, notes, tables, charts);
    }

    /** Returns one trace for each method. */
    private List<double[]> traces(Plan plan, Settings settings, Run run) {
        History history = settings.methods().stream().noneMatch(Methods::usesHistory)
                ? History.of()
                : History.of(plan.related.stream()
                        .map(past -> Solver.pastRun(past, budget.pastSamples, settings.engine(), run))
                        .toList());
        List<double[]> traces = new ArrayList<>();
        for (Method method : settings.methods()) {
            try (Solver solver = new Solver(plan.problem, method, history, settings.engine(), run, plan.initial)) {
                if (plan.first(method) > 0) {
                    solver.sample();
                }
                traces.add(solver.trace(plan.samples - plan.first(method)));
            }
        }
        return traces;
    }

    private static Table table(
            String heading, List<Curve> curves, int samples, Map<String, Map<Integer, String>> figures) {
        List<Integer> counts = new ArrayList<>(
                CHECKPOINTS.stream().filter(count -> count < samples).toList());
        counts.add(samples);
        List<Table.Row> rows = new ArrayList<>();
        for (int count : counts) {
            rows.add(new Table.Row(
                    Integer.toString(count),
                    curves.stream()
                            .map(curve -> curve.at(count)
                                    .beside(figures.getOrDefault(curve.label(), Map.of())
                                            .get(count)))
                            .toList()));
        }
        return new Table(heading, "samples", curves.stream().map(Curve::label).toList(), rows);
    }
}
