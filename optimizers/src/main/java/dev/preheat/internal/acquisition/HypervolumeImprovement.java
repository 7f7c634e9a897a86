package dev.preheat.internal.acquisition;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Sensitivity;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * The logarithm of the expected gain in the volume that a front dominates. The objectives are independent, so over
 * {@link Boxes} from l to u it is Σ Πₖ (Tₖ(lₖ) − Tₖ(uₖ)), with T an {@link Exceedance}.
 *
 * @param processes for each objective, one for each component
 * @param scales likewise
 */
public record HypervolumeImprovement(
        Boxes boxes, List<List<GaussianProcess>> processes, List<List<Exceedance.Scale>> scales)
        implements ScoreFunction.Smooth {
    /** The reference point lies this share of the front's extent beyond its worst values, so that its ends count. */
    private static final double MARGIN = 0.1;

    /** And at least this many model units, for a front of one point. */
    private static final double LEAST_MARGIN = 0.05;

    /** A box that can add no more than e⁻²⁵ of the largest one is skipped. */
    private static final double NEGLIGIBLE = 25;

    private static final int MOST_ANCHORS = 32;

    static HypervolumeImprovement of(
            List<Belief> objectives,
            Function<Component, GaussianProcess> processOf,
            List<double[]> front,
            double[] reference) {
        Boxes boxes = Boxes.of(front, reference);
        return new HypervolumeImprovement(
                boxes,
                objectives.stream()
                        .map(belief ->
                                belief.components().stream().map(processOf).toList())
                        .toList(),
                IntStream.range(0, reference.length)
                        .mapToObj(k -> objectives.get(k).components().stream()
                                .map(component -> Exceedance.Scale.of(
                                        component, boxes.levels().get(k)))
                                .toList())
                        .toList());
    }

    /**
     * Chooses by the gain over the front of the results and the pending points. Each counts with its posterior mean, so
     * that a lucky result does not raise the front.
     */
    public static Optional<double[]> choose(Step step) {
        List<Belief> objectives = IntStream.range(0, step.problem().objectives())
                .mapToObj(step::belief)
                .toList();
        List<double[]> contenders = step.contenders();
        List<double[]> pool = new ArrayList<>(step.evidence().hopeful());
        pool.addAll(Fronts.fromHistory(step.problem(), objectives));
        List<double[]> known = step.limits().plausibleOf(step.target(), pool);
        List<double[]> values = Fronts.medians(objectives, known);
        int[] foreseen = Pareto.front(values);
        double[] reference = reference(
                step.problem(),
                objectives,
                Arrays.stream(foreseen).mapToObj(values::get).toList());
        HypervolumeImprovement gain =
                of(objectives, step::expecting, Fronts.medians(objectives, contenders), reference);

        List<double[]> anchors =
                new ArrayList<>(Arrays.stream(foreseen).mapToObj(known::get).toList());
        ListSampler.shuffle(step.search().random(), anchors);
        List<double[]> candidates = step.candidates(
                step.cheap(),
                () -> Ranks.top(anchors, gain.scores(anchors), MOST_ANCHORS),
                points -> Fronts.medians(objectives, points).stream()
                        .mapToDouble(gain::gainOf)
                        .toArray());
        return step.maximize(gain, candidates, 15);
    }

    /** A limit on an objective takes the place of the inferred value. */
    private static double[] reference(Problem problem, List<Belief> objectives, List<double[]> front) {
        return IntStream.range(0, objectives.size())
                .mapToDouble(k -> {
                    double[] values =
                            front.stream().mapToDouble(vector -> vector[k]).toArray();
                    double worst = Ranks.quantile(values, 0);
                    double unit =
                            1 / objectives.get(k).components().get(0).warp().slope(worst);
                    double limit = problem.outcomes().get(k).low();
                    return Double.isFinite(limit)
                            ? limit
                            : worst - Math.max(MARGIN * (Ranks.quantile(values, 1) - worst), LEAST_MARGIN * unit);
                })
                .toArray();
    }

    /** Returns the volume that one certain vector would add. */
    double gainOf(double[] vector) {
        int m = vector.length;
        double sum = 0;
        for (int[] box : boxes.boxes()) {
            double volume = 1;
            for (int k = 0; k < m && volume > 0; k++) {
                double[] levels = boxes.levels().get(k);
                volume *= Math.max(
                        0,
                        (box[m + k] < levels.length ? Math.min(vector[k], levels[box[m + k]]) : vector[k])
                                - levels[box[k]]);
            }
            sum += volume;
        }
        return sum;
    }

    @Override
    public double[] scores(List<double[]> points) {
        return Vectors.inChunks(points, GaussianProcess.CHUNK, some -> {
            List<List<Marginals>> beliefs = processes.stream()
                    .map(parts -> parts.stream()
                            .map(process -> process.marginals(some))
                            .toList())
                    .toList();
            return IntStream.range(0, some.size())
                    .mapToDouble(j -> score(beliefs, j, List.of()))
                    .toArray();
        });
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        int q = points.size();
        try (Scope scope = new Scope()) {
            List<List<Moments>> at = processes.stream()
                    .map(parts -> parts.stream()
                            .map(process -> scope.own(process.at(points)))
                            .toList())
                    .toList();
            List<List<Marginals>> beliefs = at.stream()
                    .map(parts -> parts.stream().map(Moments::marginals).toList())
                    .toList();
            List<List<Sensitivity>> by = at.stream()
                    .map(parts -> parts.stream()
                            .map(unused -> new Sensitivity(new double[q], new double[q], List.of()))
                            .toList())
                    .toList();
            double[] scores = IntStream.range(0, q)
                    .mapToDouble(j -> score(beliefs, j, by))
                    .toArray();
            double[] gradients = new double[q * points.get(0).length];
            for (int k = 0; k < at.size(); k++) {
                for (int c = 0; c < at.get(k).size(); c++) {
                    Vectors.addTo(
                            gradients,
                            1,
                            processes
                                    .get(k)
                                    .get(c)
                                    .gradient(at.get(k).get(c), by.get(k).get(c)));
                }
            }
            return new Slopes(scores, gradients);
        }
    }

    /** Also adds the point's derivatives to {@code by}, unless that is empty. */
    private double score(List<List<Marginals>> beliefs, int point, List<List<Sensitivity>> by) {
        int m = beliefs.size();
        Exceedance[] tails = new Exceedance[m];
        Arrays.setAll(tails, k -> new Exceedance(scales.get(k), beliefs.get(k), point));
        double[] terms = Vectors.filled(boxes.boxes().size(), Double.NEGATIVE_INFINITY);
        double largest = Double.NEGATIVE_INFINITY;
        for (int b = 0; b < terms.length; b++) {
            int[] box = boxes.boxes().get(b);
            double atMost = 0;
            for (int k = 0; k < m; k++) {
                atMost += tails[k].logs[box[k]];
            }
            if (atMost > largest - NEGLIGIBLE) {
                terms[b] = 0;
                for (int k = 0; k < m; k++) {
                    terms[b] += Vectors.logDifference(tails[k].logs[box[k]], tails[k].logs[box[m + k]]);
                }
                largest = Math.max(largest, terms[b]);
            }
        }
        double score = Vectors.logSum(terms);
        // Below this the derivatives, which grow as the score's magnitude, are all rounding.
        for (int k = 0; k < by.size() && score > -1e12; k++) {
            double[] logs = tails[k].logs;
            double[] byLogs = new double[logs.length];
            for (int b = 0; b < terms.length; b++) {
                int[] box = boxes.boxes().get(b);
                if (terms[b] > score - NEGLIGIBLE) {
                    double share = Math.exp(terms[b] - score);
                    double byLower = share / -Math.expm1(logs[box[m + k]] - logs[box[k]]);
                    byLogs[box[k]] += byLower;
                    byLogs[box[m + k]] += share - byLower;
                }
            }
            tails[k].pullBack(byLogs, by.get(k));
        }
        return score;
    }
}
