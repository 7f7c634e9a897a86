package dev.preheat.internal.acquisition;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.NormalLoss;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Columns;
import dev.preheat.internal.gp.Draws;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.Sensitivity;
import dev.preheat.internal.space.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The logarithm of the expected improvement on the best of the points tried, whose true values are uncertain: they are
 * pending, or noisy, or unknown to an ensemble's base models. Each fantasy draws those values jointly, which fixes the
 * best of them and shifts the mean elsewhere. The score averages the closed form over the fantasies.
 */
public final class NoisyImprovement implements ScoreFunction.Smooth, Resource {
    private static final int FANTASIES = 32;

    /** Results beyond this many with the highest means have no real chance of being the best. */
    private static final int MOST_RESULTS = 64;

    private final Scope scope = new Scope();
    private final Posterior fixed;

    /** The standard normal numbers behind the fantasies: a row for each. They are its whitened residuals. */
    private final Matrix normal;

    private final double[] incumbents = Vectors.filled(FANTASIES, Double.NEGATIVE_INFINITY);

    /** There is at least one result or pending point. */
    public NoisyImprovement(GaussianProcess process, Evidence evidence, UniformRandomProvider random) {
        Engine engine = process.engine();
        List<double[]> results = evidence.results().points();
        List<double[]> points = new ArrayList<>(
                results.size() <= MOST_RESULTS
                        ? results
                        : Ranks.top(results, process.mean().scores(results), MOST_RESULTS));
        points.addAll(evidence.pending());
        try {
            fixed = scope.own(Posterior.assuming(process, points, Draws.JITTER));
            normal =
                    scope.own(engine.upload(FANTASIES, points.size(), Draws.normal(FANTASIES * points.size(), random)));
            double[] draws = Draws.colour(engine, fixed.mean().scores(points), fixed.factor(), normal);
            for (int i = 0; i < draws.length; i++) {
                incumbents[i % FANTASIES] = Math.max(incumbents[i % FANTASIES], draws[i]);
            }
        } catch (RuntimeException e) {
            scope.close();
            throw e;
        }
    }

    /** Chooses by this score under the belief's one Gaussian. */
    public static Optional<double[]> choose(Step step) {
        Set<Key> contenders = step.contenders().stream().map(Key::new).collect(Collectors.toSet());
        if (contenders.isEmpty()) {
            return ExpectedImprovement.choose(step);
        }
        Evidence all = step.evidence();
        Samples results = all.results();
        Evidence feasible = new Evidence(
                results.select(IntStream.range(0, results.size())
                        .filter(i -> contenders.contains(new Key(results.point(i))))
                        .toArray()),
                all.pending().stream()
                        .filter(point -> contenders.contains(new Key(point)))
                        .toList(),
                List.of());
        UniformRandomProvider random = step.setup().random("fantasies", all.trials());
        return step.maximize(
                step.own(new NoisyImprovement(step.gaussian().process(), feasible, random)),
                step.candidates(Integer.MAX_VALUE),
                8);
    }

    @Override
    public double[] scores(List<double[]> points) {
        return Vectors.inChunks(points, GaussianProcess.CHUNK / 4, some -> {
            try (Moments at = fixed.at(some)) {
                return scores(at, null, null);
            }
        });
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        Engine engine = fixed.engine();
        int q = points.size();
        double[] byShift = new double[FANTASIES * q];
        Sensitivity by = new Sensitivity(new double[q], new double[q], List.of());
        try (Moments at = fixed.at(points)) {
            double[] scores = scores(at, by, byShift);
            try (Matrix shifts = engine.upload(FANTASIES, q, byShift);
                    Matrix byColumns = engine.multiply(normal, Op.TRANSPOSED, shifts, Op.PLAIN)) {
                return new Slopes(scores, fixed.gradient(at, by, byColumns));
            }
        }
    }

    @Override
    public void close() {
        scope.close();
    }

    /** Also fills in the derivatives by the moments and by each fantasy's shift, if asked. */
    private double[] scores(Moments at, @Nullable Sensitivity by, double @Nullable [] byShift) {
        double[] shifts = Columns.times(fixed.engine(), normal, Op.PLAIN, at.kept());
        double[] scores = new double[at.size()];
        double[] z = new double[FANTASIES];
        double[] terms = new double[FANTASIES];
        for (int j = 0; j < scores.length; j++) {
            double sd = Math.sqrt(Math.max(Draws.JITTER, at.variances()[j]));
            for (int s = 0; s < FANTASIES; s++) {
                z[s] = (incumbents[s] - at.means()[j] - shifts[j * FANTASIES + s]) / sd;
                terms[s] = NormalLoss.log(z[s]);
            }
            double total = Vectors.logSum(terms);
            scores[j] = StrictMath.log(sd / FANTASIES) + total;
            for (int s = 0; by != null && byShift != null && s < FANTASIES; s++) {
                double share = StrictMath.exp(terms[s] - total);
                double ratio = ExpectedImprovement.tailOverLoss(z[s]);
                byShift[j * FANTASIES + s] = share * ratio / sd;
                by.mean()[j] += share * ratio / sd;
                by.variance()[j] += at.variances()[j] > Draws.JITTER ? share * (1 + z[s] * ratio) / (2 * sd * sd) : 0;
            }
        }
        return scores;
    }
}
