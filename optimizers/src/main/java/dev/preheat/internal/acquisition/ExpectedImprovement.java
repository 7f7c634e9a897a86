package dev.preheat.internal.acquisition;

import dev.preheat.engine.internal.NormalLoss;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Probe;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * log E[max(f(x) − incumbent, 0)] = log σ + log(φ(z) − z Φ(−z)), with z = (incumbent − μ) / σ.
 *
 * @param incumbent the value to beat, in the process's units
 * @param tilt the score also has the term tilt · (μ − σ − incumbent); see {@link Component#tilt}
 */
public record ExpectedImprovement(GaussianProcess process, double incumbent, double tilt)
        implements ScoreFunction.Smooth {
    /** In model units, where values have a variance of about 1, nearly all are less than this below the best. */
    static final double FAR_BELOW = 6;

    /** Creates the score with no tilt. */
    public ExpectedImprovement(GaussianProcess process, double incumbent) {
        this(process, incumbent, 0);
    }

    /**
     * Chooses by the improvement expected under the whole belief. Each component has its own incumbent: its highest mean
     * among the results and the pending points that likely keep the limits. While there is none, any value is an
     * improvement, so the search is for feasibility.
     */
    public static Optional<double[]> choose(Step step) {
        return step.maximize(of(step), step.candidates(step.cheap()), steps(step));
    }

    private static int steps(Step step) {
        return step.belief().components().size() == 1 ? 15 : 8;
    }

    private static ScoreFunction.Smooth of(Step step) {
        Belief belief = step.belief();
        List<double[]> tried = step.contenders();
        boolean seeksFeasibility = tried.isEmpty() && !step.limits().bounded().isEmpty();
        List<ScoreFunction.Smooth> terms = new ArrayList<>();
        for (Component component : belief.components()) {
            double incumbent =
                    Ranks.quantile(component.process().mean().scores(tried.isEmpty() ? step.leaders() : tried), 1);
            terms.add(new ExpectedImprovement(
                    step.expecting(component),
                    seeksFeasibility ? incumbent - FAR_BELOW : incumbent,
                    seeksFeasibility ? 0 : component.tilt()));
        }
        double[] weights = belief.components().stream()
                .mapToDouble(component -> component.weight() * belief.unit(component))
                .toArray();

        return new LogSum(terms, weights);
    }

    /**
     * As {@link #choose}, unless its point is already known to within the noise. It would then return there again and
     * again and learn nothing of the slope, so the knowledge gradient chooses. A {@link BasinVisit} competes with both.
     */
    public static Optional<double[]> whileInformative(Step step) {
        if (!step.limits().bounded().isEmpty()) {
            return choose(step); // Such a point may still teach about the limits.
        }
        ScoreFunction.Smooth score = step.perCost(step.ifFeasible(of(step)));
        List<double[]> starts = step.candidates(step.cheap());
        if (starts.isEmpty()) {
            return Optional.empty();
        }
        // The knowledge gradient will find its points solved for. A list's leaders would take a search of their own.
        List<double[]> shared = step.setup().domain().listed().isEmpty() ? step.alternatives(starts) : starts;
        double[] scores = Arrays.copyOf(score.scores(shared), starts.size());
        Predicate<double[]> informative = point -> isInformative(step, point);
        Optional<double[]> basin = BasinVisit.worthMore(step, starts, scores);
        if (basin.isPresent()) {
            return basin;
        }
        // The best candidate usually tells already, which saves climbing for nothing.
        return step.search()
                .pick(starts, scores)
                .filter(informative)
                .flatMap(unused -> step.search().refine(score, starts, scores, step.effort(steps(step))))
                .filter(informative)
                .or(() -> KnowledgeGradient.choose(step));
    }

    private static boolean isInformative(Step step, double[] point) {
        Component gaussian = step.gaussian();
        return step.expecting(gaussian).marginals(List.of(point)).variances()[0] >= gaussian.noise();
    }

    /** Returns the score of a normal belief with a positive variance. */
    public static double log(double mean, double variance, double incumbent) {
        double sd = Math.sqrt(variance);
        return StrictMath.log(sd) + NormalLoss.log((incumbent - mean) / sd);
    }

    /** Returns Φ(−z) over the loss. It tends to z + 2/z, which takes over before the two logarithms lose their digits. */
    static double tailOverLoss(double z) {
        return z > 1e3 ? z + 2 / z : StrictMath.exp(NormalLoss.logTail(z) - NormalLoss.log(z));
    }

    @Override
    public double[] scores(List<double[]> points) {
        return scores(process.marginals(points));
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        try (Probe probe = process.probe(points, null)) {
            Marginals at = probe.marginals();
            double[] byMean = new double[points.size()];
            double[] byVariance = new double[points.size()];
            for (int j = 0; j < byMean.length; j++) {
                double sd = Math.sqrt(at.variances()[j]);
                double z = (incumbent - at.means()[j]) / sd;
                double ratio = tailOverLoss(z);
                byMean[j] = ratio / sd + tilt;
                byVariance[j] = (1 + z * ratio - tilt * sd) / (2 * sd * sd);
            }
            return new Slopes(scores(at), probe.gradient(byMean, byVariance, new double[0]));
        }
    }

    private double[] scores(Marginals beliefs) {
        double[] scores = new double[beliefs.means().length];
        Arrays.setAll(
                scores,
                j -> log(beliefs.means()[j], beliefs.variances()[j], incumbent)
                        + tilt * (beliefs.means()[j] - Math.sqrt(beliefs.variances()[j]) - incumbent));
        return scores;
    }
}
