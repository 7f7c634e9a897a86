package dev.preheat.internal.acquisition;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.OutcomeModels;
import dev.preheat.internal.search.FailureRisk;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.target.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ListSampler;

/** Where the front of several objectives is believed to lie. */
public final class Fronts {
    /** This many rows of each objective's history, from this many recent tasks, suggest where the front is. */
    private static final int PAST_ROWS = 384;

    private static final int PAST_TASKS = 8;

    /** The front is refined by scoring this many points around it, this many times. */
    private static final int PROPOSALS = 400;

    private static final int ROUNDS = 3;

    /** A continuous front has no end of points. This many show its shape. */
    private static final int MOST_SHOWN = 40;

    private Fronts() {}

    /** Returns legal points that the history or the models suggest. A list of them is taken whole. */
    static List<double[]> fromHistory(Problem problem, List<Belief> objectives) {
        Domain domain = problem.setup().domain();
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < objectives.size(); k++) {
            List<Samples> past = problem.outcomes().get(k).setup().past();
            List<Samples> recent = past.subList(Math.max(0, past.size() - PAST_TASKS), past.size());
            for (Samples task : recent) {
                int quota = PAST_ROWS / recent.size();
                points.addAll(task.bestPoints(quota / 4));
                points.addAll(task.sample(quota).points());
            }
            points.addAll(objectives.get(k).anchors());
        }
        return points.isEmpty()
                ? points
                : domain.listed()
                        .orElseGet(() ->
                                Key.distinct(points.stream().map(domain::snap).filter(Objects::nonNull)));
    }

    /** Returns each point's vector of objectives by the means alone, which need no solve. */
    static List<double[]> medians(List<Belief> objectives, List<double[]> points) {
        return Pareto.vectors(objectives.stream()
                .map(belief -> {
                    double[] values = new double[points.size()];
                    for (Component component : belief.components()) {
                        double[] medians = Arrays.stream(
                                        component.process().mean().scores(points))
                                .map(component.warp()::invert)
                                .toArray();
                        Vectors.addTo(values, component.weight(), medians);
                    }
                    return values;
                })
                .toList());
    }

    /**
     * Returns the points to recommend, among the results, the history's suggestions and points around them. A point has to be on the front
     * both by its means and by one standard deviation less, so a guess gets there only if it is credible. There is
     * none if nothing is likely to be feasible.
     */
    public static List<double[]> best(OutcomeModels models, Evidence evidence) {
        Problem problem = models.problem();
        Domain domain = problem.setup().domain();
        List<Belief> objectives = IntStream.range(0, problem.objectives())
                .mapToObj(k -> models.belief(k, evidence))
                .toList();
        FailureRisk risk = new FailureRisk(evidence);
        Set<Key> listed =
                domain.listed().orElse(List.of()).stream().map(Key::new).collect(Collectors.toSet());
        List<double[]> tried = Key.distinct(evidence.results().points().stream()
                .map(point -> listed.isEmpty() ? domain.snap(point) : listed.contains(new Key(point)) ? point : null)
                .filter(Objects::nonNull));
        Limits limits = new Limits(models, evidence);
        Target target = new Target.Pointwise(domain);
        Search search = Search.forAnswer(problem.setup(), domain, evidence);
        List<double[]> pool = new ArrayList<>(tried);
        pool.addAll(fromHistory(problem, objectives));
        for (int round = 0; round < (listed.isEmpty() ? ROUNDS : 1); round++) {
            List<double[]> allowed = limits.plausibleOf(target, pool);
            List<double[]> front = new ArrayList<>(Arrays.stream(Pareto.front(medians(objectives, allowed)))
                    .mapToObj(allowed::get)
                    .toList());
            ListSampler.shuffle(search.random(), front);
            pool.addAll(search.proposals(front, PROPOSALS));
        }
        List<double[]> found = Key.distinct(pool.stream());
        double[] chances = limits.probabilities(target, found);
        // The results come first. A point that was never tried has to be surer, or the front would run along even odds.
        List<double[]> feasible = IntStream.range(0, chances.length)
                .filter(i -> i < tried.size()
                        ? chances[i] >= Limits.LIKELY
                        : chances[i] >= Limits.SURE && risk.chanceOfSuccess(found.get(i)) >= Limits.LIKELY)
                .mapToObj(found::get)
                .toList();
        if (feasible.isEmpty()) {
            return List.of();
        }
        List<Marginals> beliefs =
                objectives.stream().map(belief -> belief.predict(feasible)).toList();
        int[] credible = Pareto.front(Pareto.vectors(beliefs.stream()
                .map(belief -> IntStream.range(0, feasible.size())
                        .mapToDouble(j -> belief.means()[j] - Math.sqrt(belief.variances()[j]))
                        .toArray())
                .toList()));
        List<double[]> means = Pareto.vectors(beliefs.stream()
                .map(belief -> Vectors.select(belief.means(), credible))
                .toList());
        int[] front = Pareto.front(means);
        int shown = Math.min(MOST_SHOWN, front.length);
        return IntStream.range(0, shown)
                .mapToObj(i -> feasible.get(credible[front[i * (front.length - 1) / Math.max(1, shown - 1)]]))
                .toList();
    }
}
