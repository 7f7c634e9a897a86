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
                new Option("instances", "LIST", "Which of the instances 1,2,3,4 to solve (default: 1)."));
    }

    @Override
    public Result run(Settings settings) {
        int samples = settings.integer("samples", budget.samples, 1, 1_000);
        List<String> notes = new ArrayList<>();
        notes.add("In each run all methods start from the same " + Solver.INITIAL_POINTS
                + " random points. Samples are counted after those.");
        List<Table> tables = new ArrayList<>();
        List<Chart> charts = new ArrayList<>();
        for (int number : settings.integers("instances", List.of(1), 1, family.size())) {
            Problem problem = family.get(number - 1);
            List<Problem> related = IntStream.range(number, number + budget.pastRuns)
                    .<Problem>mapToObj(index -> family.get(index % family.size()))
                    .toList();
            notes.add("The history for " + problem.label() + " is a cold kg run of " + budget.pastSamples
                    + " samples on " + related.stream().map(Problem::label).collect(Collectors.joining(" and one on "))
                    + ", made anew for each run. kg and ei ignore it.");
            List<List<double[]>> runs =
                    Runs.map(settings, problem.label(), run -> traces(problem, related, samples, settings, run));
            List<Curve> curves = IntStream.range(0, settings.methods().size())
                    .mapToObj(m -> Curve.of(
                            Curve.label(settings.methods().get(m)),
                            0,
                            runs.stream().map(traces -> traces.get(m)).toList()))
                    .toList();
            String heading = problem.label() + ": " + measure + " of the recommendation";
            tables.add(table(heading, curves, samples, number == 1 ? published : Map.of()));
            charts.add(new Chart(heading, "samples", measure, problem.goal() == Goal.MINIMIZE, curves));
        }
        return new Result(title, notes, tables, charts);
    }

    /** Returns one trace for each method. */
    private List<double[]> traces(Problem problem, List<Problem> related, int samples, Settings settings, Run run) {
        History history = settings.methods().stream().noneMatch(Methods::usesHistory)
                ? History.of()
                : History.of(related.stream()
                        .map(past -> Solver.pastRun(past, budget.pastSamples, settings.engine(), run))
                        .toList());
        List<double[]> traces = new ArrayList<>();
        for (Method method : settings.methods()) {
            try (Solver solver = new Solver(problem, method, history, settings.engine(), run)) {
                traces.add(solver.trace(samples));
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
