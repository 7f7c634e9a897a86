package dev.preheat.internal.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.Warp;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.CostModel;
import dev.preheat.internal.roles.TestEngines;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.target.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The scores for limits and several objectives, against Monte Carlo and finite differences, on every engine. */
class OutcomeScoresTest {
    private static final double NOISE = 0.05;
    private static final List<double[]> POINTS = List.of(new double[] {0.35, 0.3}, new double[] {0.7, 0.1});
    private static final Target SQUARE = new Target.Pointwise(new Domain(Fixtures.cube(2)));

    private static Posterior posterior(Engine engine, Scope scope, double phase, Warp warp, double lengthscale) {
        Samples results = Fixtures.waves(2, 6, phase, 3);
        GaussianProcess prior = new KernelProcess(
                engine,
                InputWarp.identity(2),
                0,
                Covariance.of(Kernel.MATERN52, 1, new double[] {lengthscale, 0.4}),
                null);
        return scope.own(Posterior.of(
                prior,
                results.points(),
                Arrays.stream(results.values()).map(warp::apply).toArray(),
                Vectors.filled(6, NOISE)));
    }

    /** Two components in different units. */
    private static Belief mixture(Engine engine, Scope scope, double phase, double knee) {
        Warp plain = OutputWarp.linear(0, 1);
        Warp other = new OutputWarp(0.3, 2, knee, 1);
        return Belief.of(
                List.of(
                        Component.of(0.6, posterior(engine, scope, phase, plain, 0.3), plain, NOISE),
                        Component.of(0.4, posterior(engine, scope, phase, other, 0.8), other, NOISE)),
                Samples.empty(2),
                () -> new double[0]);
    }

    /** The volume that some vectors dominate, by inclusion and exclusion. */
    private static double volume(List<double[]> vectors, double[] reference) {
        double sum = 0;
        for (int subset = 1; subset < 1 << vectors.size(); subset++) {
            double product = Integer.bitCount(subset) % 2 == 1 ? 1 : -1;
            for (int k = 0; k < reference.length; k++) {
                double least = Double.POSITIVE_INFINITY;
                for (int i = 0; i < vectors.size(); i++) {
                    least = (subset >> i & 1) == 1 ? Math.min(least, vectors.get(i)[k]) : least;
                }
                product *= Math.max(0, least - reference[k]);
            }
            sum += product;
        }
        return sum;
    }

    private static void assertNear(double exact, double[] draws) {
        double error = Math.sqrt(Vectors.dot(draws, draws)) / draws.length;
        assertThat(exact).isGreaterThan(10 * error).isCloseTo(Vectors.sum(draws) / draws.length, within(4 * error));
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void hypervolumeImprovementAgreesWithMonteCarlo(String name) {
        try (Engine engine = Engines.open(name);
                Scope scope = new Scope()) {
            assertThat(engine.name()).isEqualTo(name);
            Random random = new Random(1);
            for (int m = 2; m <= 4; m++) {
                List<Belief> objectives = IntStream.range(0, m)
                        .mapToObj(k -> mixture(engine, scope, 0.4 * k, Double.NEGATIVE_INFINITY))
                        .toList();
                double[] reference = Vectors.filled(m, -1);
                List<double[]> front = IntStream.range(0, 5)
                        .mapToObj(
                                i -> random.doubles(reference.length, -1.2, 1.8).toArray())
                        .toList();
                HypervolumeImprovement gain =
                        HypervolumeImprovement.of(objectives, Component::process, front, reference);
                List<List<Marginals>> beliefs = objectives.stream()
                        .map(belief -> belief.components().stream()
                                .map(part -> part.warp().invert(part.process().marginals(POINTS)))
                                .toList())
                        .toList();
                double before = volume(front, reference);
                double[] draws = new double[40_000];
                for (int s = 0; s < draws.length; s++) {
                    double[] vector = beliefs.stream()
                            .map(parts -> parts.get(random.nextDouble() < 0.6 ? 0 : 1))
                            .mapToDouble(
                                    part -> part.means()[0] + Math.sqrt(part.variances()[0]) * random.nextGaussian())
                            .toArray();
                    draws[s] = volume(
                                    Stream.concat(front.stream(), Stream.of(vector))
                                            .toList(),
                                    reference)
                            - before;
                    if (s < 50) {
                        assertThat(gain.gainOf(vector)).isCloseTo(draws[s], within(1e-9));
                    }
                }
                assertNear(Math.exp(gain.scores(POINTS)[0]), draws);
                Fixtures.assertSlopes(gain, POINTS);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void hypervolumeImprovementHasAGradientUnderWarpsAndWhereItUnderflows(String name) {
        try (Engine engine = Engines.open(name);
                Scope scope = new Scope()) {
            List<Belief> objectives = List.of(mixture(engine, scope, 0, 1), mixture(engine, scope, 1, 0.5));
            Fixtures.assertSlopes(
                    HypervolumeImprovement.of(
                            objectives,
                            Component::process,
                            List.of(new double[] {0, 1}, new double[] {1.5, -0.5}),
                            new double[] {-2, -2}),
                    POINTS);
            HypervolumeImprovement hopeless = HypervolumeImprovement.of(
                    objectives,
                    Component::process,
                    List.of(new double[] {60, 70}, new double[] {70, 60}),
                    new double[] {50, 50});
            assertThat(hopeless.scores(POINTS)[0]).isFinite().isLessThan(Math.log(Double.MIN_VALUE));
            Fixtures.assertSlopes(hopeless, POINTS);
        }
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void theChanceOfKeepingALimitIsTheNormalProbabilityWithItsGradient(String name) {
        try (Engine engine = Engines.open(name);
                Scope scope = new Scope()) {
            Posterior posterior = posterior(engine, scope, 0, OutputWarp.linear(0, 1), 0.3);
            Marginals at = posterior.marginals(POINTS);
            double mean = at.means()[0];
            double sd = Math.sqrt(at.variances()[0]);
            double infinity = Double.POSITIVE_INFINITY;
            // The bounds in standard deviations, and the logarithm of the probability between them, from tables.
            for (double[] row : new double[][] {
                {-1, 1, Math.log(0.6826894921)},
                {2, infinity, Math.log(0.0227501319)},
                {-infinity, 1, Math.log(0.8413447461)},
                {40, infinity, -804.608442}
            }) {
                Chance chance = new Chance(posterior, SQUARE, mean + row[0] * sd, mean + row[1] * sd, 0);
                assertThat(chance.scores(POINTS)[0]).isCloseTo(row[2], within(1e-6));
                Fixtures.assertSlopes(chance, POINTS);
            }
        }
    }

    /** With the objective known, the whole gain is that of settling the limit. */
    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void theGainFromLearningALimitAgreesWithMonteCarlo(String name) {
        try (Engine engine = Engines.open(name);
                Scope scope = new Scope()) {
            List<double[]> settings = Fixtures.waves(2, 12, 0, 9).points();
            double[] values = Fixtures.waves(2, 12, 1, 9).values();
            Posterior limited = posterior(engine, scope, 0, OutputWarp.linear(0, 1), 0.3);
            Posterior known = scope.own(Posterior.of(limited.prior(), settings, values, Vectors.filled(12, 1e-12)));
            Chance chance = new Chance(limited, SQUARE, 1, Double.POSITIVE_INFINITY, 0);
            ScoreFunction gain = new LimitedKnowledgeGradient(
                    new KnowledgeGradient(known, scope.own(known.at(settings)), NOISE, false),
                    List.of(LimitedKnowledgeGradient.Bound.of(chance, scope.own(limited.at(settings)), NOISE)));
            double[] scores = gain.scores(settings);
            List<double[]> point = List.of(settings.get(Ranks.argmax(scores)));
            double floor = Ranks.quantile(values, 0) - 1;
            Function<ScoreFunction, double[]> worths = log -> {
                double[] logs = log.scores(settings);
                return IntStream.range(0, 12)
                        .mapToDouble(i -> (values[i] - floor) * Math.exp(logs[i]))
                        .toArray();
            };
            int chosen = Ranks.argmax(worths.apply(chance));
            Marginals at = limited.marginals(point);
            Random random = new Random(2);
            double[] draws = new double[2000];
            for (int s = 0; s < draws.length; s++) {
                double y = at.means()[0] + Math.sqrt(at.variances()[0] + NOISE) * random.nextGaussian();
                try (Posterior after = Posterior.of(limited, point, new double[] {y}, new double[] {NOISE})) {
                    double[] now = worths.apply(new Chance(after, SQUARE, 1, Double.POSITIVE_INFINITY, 0));
                    draws[s] = Ranks.quantile(now, 1) - now[chosen];
                }
            }
            assertNear(Math.exp(Ranks.quantile(scores, 1)), draws);
        }
    }

    @Test
    void theGuessAtAFidelitysCostIsItsShareOfTheHighest() {
        for (Parameter epochs : List.of(
                Parameter.integer("epochs", 2, 50),
                Parameter.integer("epochs", 2, 50).log())) {
            Domain domain = new Domain(
                    Space.builder().real("x", 0, 1).add(epochs.fidelity()).build());
            List<double[]> point = List.of(domain.encode(Point.of(Map.of("x", 0.5, "epochs", 10))));
            assertThat(CostModel.guess(domain).scores(point)[0]).isCloseTo(Math.log(0.2), within(1e-12));
            Fixtures.assertSlopes(CostModel.guess(domain), point);
        }
    }
}
