package dev.preheat.internal.surrogate.blend;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.surrogate.base.ScoreScale;
import dev.preheat.internal.surrogate.base.Steps;
import dev.preheat.internal.surrogate.blend.Conditioned.Reading;
import dev.preheat.internal.surrogate.blend.HistoryPrior.Expected;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Blend's belief about the current task's scores: every reading of the results, weighted by its probability. */
final class Mixture implements AutoCloseable {
    /** Readings less probable than this are left out, which saves most of the work once the results have spoken. */
    private static final double NEGLIGIBLE = 1e-3;

    private record Part(Conditioned model, Reading reading, double weight) {}

    private final Engine engine;
    private final HistoryPrior prior;
    private final Trials trials;
    private final @Nullable Expected tried;
    private final List<Conditioned> models = new ArrayList<>();

    /** Those of one model are adjacent. */
    private final List<Part> parts = new ArrayList<>();

    Mixture(HistoryPrior prior, List<Hypothesis> hypotheses, Trials trials) {
        this.prior = prior;
        this.trials = trials;
        engine = prior.engine();
        tried = trials.points().isEmpty() ? null : prior.at(trials.points());
        try {
            hypotheses.forEach(hypothesis -> models.add(new Conditioned(prior, hypothesis, trials, tried)));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        double total = Steps.logSum(models.stream()
                .flatMap(model -> model.readings().stream())
                .mapToDouble(Reading::logWeight)
                .toArray());
        for (Conditioned model : models) {
            for (Reading reading : model.readings()) {
                parts.add(new Part(model, reading, StrictMath.exp(reading.logWeight() - total)));
            }
        }
        parts.removeIf(part -> part.weight < NEGLIGIBLE);
        double kept = parts.stream().mapToDouble(Part::weight).sum();
        parts.replaceAll(part -> new Part(part.model, part.reading, part.weight / kept));
    }

    ScoreScale scale() {
        return trials.scale();
    }

    double[] means(List<double[]> points) {
        return average(beliefs(points)).means();
    }

    /** Returns the moments in the objective's units. */
    Marginals predict(List<double[]> points) {
        List<Marginals> chunks = Steps.inChunks(points, some -> inValues(beliefs(some)));
        return new Marginals(
                Vectors.flatten(chunks.stream().map(Marginals::means).toList()),
                Vectors.flatten(chunks.stream().map(Marginals::variances).toList()));
    }

    /** Returns the moments of each result given the others, with the readings' weights as they are. */
    Marginals leaveOneOut() {
        return inValues(
                parts.stream().map(part -> part.model.leaveOneOut(part.reading)).toList());
    }

    /** Returns the logarithm of the expected improvement, each reading's on its own best result or pending point. */
    ScoreFunction improvement() {
        double[] incumbents = beliefs(Objects.requireNonNull(tried)).stream()
                .mapToDouble(belief ->
                        Arrays.stream(belief.means(), 0, trials.hopeful()).max().orElseThrow())
                .toArray();
        double[] logWeights =
                parts.stream().mapToDouble(part -> StrictMath.log(part.weight)).toArray();
        return points -> {
            List<Marginals> beliefs = beliefs(points);
            double[] scores = new double[points.size()];
            double[] terms = new double[parts.size()];
            for (int j = 0; j < scores.length; j++) {
                for (int p = 0; p < terms.length; p++) {
                    Marginals belief = beliefs.get(p);
                    terms[p] = logWeights[p]
                            + ExpectedImprovement.log(belief.means()[j], belief.variances()[j], incumbents[p]);
                }
                scores[j] = Steps.logSum(terms);
            }
            return scores;
        };
    }

    /** Returns the covariance of the scores: the readings' own, plus that of their means. */
    Matrix covariance(List<double[]> points) {
        try (Expected at = prior.at(points);
                Scope scope = new Scope()) {
            List<Marginals> beliefs = beliefs(at);
            double[] means = average(beliefs).means();
            Matrix sum = scope.own(engine.zeros(points.size(), points.size()));
            for (int p = 0; p < parts.size(); p++) {
                Part part = parts.get(p);
                double share = part.weight / part.reading.stretch() / part.reading.stretch();
                try (Matrix own = part.model.priorCovariance(at, at);
                        Matrix v = part.model.explain(at);
                        Matrix apart = engine.upload(
                                means.length,
                                1,
                                Vectors.difference(beliefs.get(p).means(), means))) {
                    sum.add(share, own);
                    if (v != null) {
                        sum.addGram(-share, v, Op.TRANSPOSED);
                    }
                    sum.addGram(part.weight, apart, Op.PLAIN);
                }
            }
            return scope.release(sum);
        }
    }

    /** Returns the variance of the next result about the noise-free score. */
    double nextNoise() {
        return trials.nextNoise()
                + parts.stream()
                        .mapToDouble(part -> part.weight
                                * part.model.hypothesis().roughness()
                                / part.reading.stretch()
                                / part.reading.stretch())
                        .sum();
    }

    /**
     * Returns each past task's share. The history's part of the mean is a weighted sum of the tasks' means, and a task
     * counts by its weight, if positive, times its amplitude. Their sum is set against the residual's amplitude.
     */
    double[] trust() {
        double agreement = 0;
        double residual = 0;
        double[] beta = new double[trials.points().size()];
        for (Part part : parts) {
            residual += part.weight * part.model.hypothesis().residual().variance();
            if (part.model.hypothesis().usesHistory()) {
                agreement += part.weight * part.reading.sign();
                Vectors.addTo(beta, part.weight, part.model.beta(part.reading));
            }
        }
        double[] shares = prior.coefficients(agreement, trials.points(), beta);
        double[] amplitudes = prior.amplitudes();
        Arrays.setAll(shares, task -> Math.max(0, shares[task]) * amplitudes[task]);
        double sum = Vectors.sum(shares);
        return Vectors.times(sum / (sum * sum + residual), shares);
    }

    @Override
    public void close() {
        models.forEach(Conditioned::close);
        if (tried != null) {
            tried.close();
        }
    }

    private List<Marginals> beliefs(List<double[]> points) {
        try (Expected at = prior.at(points)) {
            return beliefs(at);
        }
    }

    /** Returns each part's belief about the scores. */
    private List<Marginals> beliefs(Expected at) {
        List<Marginals> beliefs = new ArrayList<>();
        while (beliefs.size() < parts.size()) {
            Conditioned model = parts.get(beliefs.size()).model;
            try (Matrix v = model.explain(at)) {
                double[] variances = model.variances(at, v);
                for (Part part : parts) {
                    if (part.model.equals(model)) {
                        double unit = 1 / part.reading.stretch();
                        beliefs.add(
                                new Marginals(model.means(part.reading, at, v), Vectors.times(unit * unit, variances)));
                    }
                }
            }
        }
        return beliefs;
    }

    private Marginals inValues(List<Marginals> beliefs) {
        return average(beliefs.stream().map(trials.scale()::invert).toList());
    }

    private Marginals average(List<Marginals> beliefs) {
        double[] means = new double[beliefs.get(0).means().length];
        double[] variances = new double[means.length];
        for (int p = 0; p < parts.size(); p++) {
            Vectors.addTo(means, parts.get(p).weight, beliefs.get(p).means());
        }
        for (int p = 0; p < parts.size(); p++) {
            for (int j = 0; j < means.length; j++) {
                double apart = beliefs.get(p).means()[j] - means[j];
                variances[j] += parts.get(p).weight * (beliefs.get(p).variances()[j] + apart * apart);
            }
        }
        return new Marginals(means, variances);
    }
}
