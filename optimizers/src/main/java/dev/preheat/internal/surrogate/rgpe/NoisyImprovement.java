package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.NormalLoss;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.search.Incumbents;
import dev.preheat.internal.surrogate.base.Steps;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The logarithm of the expected improvement on the best of the points tried, whose true values are uncertain: they are
 * pending, or noisy, or unknown to the base models. Each fantasy draws those values jointly from the ensemble, which
 * fixes the best of them and shifts the mean elsewhere. The score averages the closed form over the fantasies.
 */
final class NoisyImprovement implements ScoreFunction, AutoCloseable {
    private static final int FANTASIES = 32;

    /** Results beyond this many with the highest means have no real chance of being the best. */
    private static final int MOST_RESULTS = 64;

    private final Ensemble ensemble;
    private final Ensemble.View tried;
    private final Factor factor;

    /** The standard normal numbers behind the fantasies: a row for each. */
    private final Matrix normal;

    private final double[] incumbents = Vectors.filled(FANTASIES, Double.NEGATIVE_INFINITY);

    /** There is at least one result or pending point. */
    NoisyImprovement(Ensemble ensemble, Evidence evidence, UniformRandomProvider random) {
        this.ensemble = ensemble;
        Engine engine = ensemble.engine();
        List<double[]> results = evidence.results().points();
        List<double[]> points = new ArrayList<>(
                results.size() <= MOST_RESULTS
                        ? results
                        : Incumbents.top(results, ensemble.means(results), MOST_RESULTS));
        points.addAll(evidence.pending());
        try (Matrix covariance = ensemble.covariance(points)) {
            covariance.addToDiagonal(Vectors.filled(points.size(), Draws.JITTER));
            factor = engine.factor(covariance);
        }
        tried = ensemble.at(points);
        normal = engine.upload(FANTASIES, points.size(), Draws.normal(FANTASIES * points.size(), random));
        double[] draws = Draws.colour(engine, tried.means(), factor, normal);
        for (int i = 0; i < draws.length; i++) {
            incumbents[i % FANTASIES] = Math.max(incumbents[i % FANTASIES], draws[i]);
        }
    }

    @Override
    public double[] scores(List<double[]> points) {
        Engine engine = ensemble.engine();
        try (Matrix v = engine.zeros(factor.size(), points.size())) {
            Marginals before = ensemble.against(tried, points, v);
            factor.solve(v);
            double[] explained = v.columnDots(v);
            double[] shifts;
            try (Matrix product = engine.multiply(normal, Op.PLAIN, v, Op.PLAIN)) {
                shifts = product.download();
            }
            double[] scores = new double[points.size()];
            double[] terms = new double[FANTASIES];
            for (int j = 0; j < scores.length; j++) {
                double sd = Math.sqrt(Math.max(Draws.JITTER, before.variances()[j] - explained[j]));
                for (int s = 0; s < FANTASIES; s++) {
                    terms[s] = NormalLoss.log((incumbents[s] - before.means()[j] - shifts[j * FANTASIES + s]) / sd);
                }
                scores[j] = StrictMath.log(sd / FANTASIES) + Steps.logSum(terms);
            }
            return scores;
        }
    }

    @Override
    public void close() {
        normal.close();
        factor.close();
        tried.close();
    }
}
