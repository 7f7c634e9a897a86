package dev.preheat.internal.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.ModelOptions;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Progress;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.LatinHypercube;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.Acquisition;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.acquisition.MaxLevi;
import dev.preheat.internal.acquisition.NoisyImprovement;
import dev.preheat.internal.acquisition.Penalty;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.roles.Drive;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.blend.Blend;
import dev.preheat.internal.surrogate.rgpe.Rgpe;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every surrogate works with every acquisition that applies, through batches, pending trials and failures. */
class PartsContractTest {
    private static final Map<String, Function<Setup, Surrogate>> SURROGATES = new TreeMap<>(
            Map.of("joint", JointModel::new, "blend", Blend::new, "rgpe", Rgpe::new, "default", Methods::byDefault));

    private record Rule(Role role, Function<Domain, Acquisition> acquisition) {}

    private static final Map<String, Rule> RULES = new TreeMap<>(Map.of(
            "ei", new Rule(Role.DECISION, domain -> ExpectedImprovement::choose),
            "informative ei", new Rule(Role.DECISION, domain -> ExpectedImprovement::whileInformative),
            "noisy ei", new Rule(Role.DECISION, domain -> NoisyImprovement::choose),
            "kg", new Rule(Role.DECISION, domain -> KnowledgeGradient::choose),
            "sbo", new Rule(Role.ENVIRONMENT, domain -> KnowledgeGradient::choose),
            "levi", new Rule(Role.CONTEXT, domain -> new MaxLevi(new Roles(domain), Penalty.CONTEXT))));

    static Stream<Arguments> pairs() {
        return SURROGATES.keySet().stream()
                .flatMap(surrogate -> RULES.keySet().stream().map(rule -> Arguments.of(surrogate, rule)));
    }

    private static Space space(Role role) {
        return Space.builder()
                .real("x", 0, 1)
                .add(Parameter.real("w", 0, 1).role(role))
                .build();
    }

    /** The best x is 0.6 at the best w, on average over w, and where w is 0.5. */
    private static double value(double[] point) {
        return -Drive.square(point[0] - 0.5 - 0.2 * point[1]) - 0.3 * Drive.square(point[1] - 0.5);
    }

    private static Samples task(int rows, double unit, double offset) {
        Samples task = Samples.empty(2);
        for (double[] point : LatinHypercube.draw(rows, 2, Streams.of(rows, "task", 0))) {
            task = task.plus(point, offset + unit * value(point), Double.NaN);
        }
        return task;
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void findsTheOptimumAndAnswersTheSameAfterARestart(String surrogate, String name) {
        Rule rule = RULES.get(name);
        Domain domain = new Domain(space(rule.role));
        Recipe recipe = new Recipe(SURROGATES.get(surrogate), () -> rule.acquisition.apply(domain), 0);
        try (Engine engine = Engines.open("cpu")) {
            Setup setup = new Setup(
                    domain,
                    Goal.MAXIMIZE,
                    List.of(task(20, 1.1, 0), task(21, 0.9, 0.01)),
                    ModelOptions.FITTED,
                    1,
                    engine,
                    Cache.NONE,
                    Progress.NONE);
            try (Planner planner = new Planner(setup, recipe);
                    Planner restarted = new Planner(setup, recipe)) {
                Samples results = task(3, 1, 0);
                List<double[]> failed = List.of(new double[] {0.02, 0.98});
                for (int batch = 0; batch < 2; batch++) {
                    for (double[] point : planner.suggest(new Evidence(results, List.of(), failed), 2)) {
                        results = results.plus(point, value(point), Double.NaN);
                    }
                }
                Evidence evidence = new Evidence(results, List.of(), failed);
                List<double[]> batch = planner.suggest(evidence, 2);
                assertThat(Key.distinct(Stream.concat(batch.stream(), evidence.points().stream())))
                        .hasSize(10);
                assertThat(restarted
                                .suggest(evidence.withPending(batch.get(0)), 1)
                                .get(0))
                        .isEqualTo(batch.get(1));

                Recommendation best = rule.role == Role.CONTEXT
                        ? planner.policy(evidence).best(Point.of(Map.of("w", 0.5)))
                        : planner.best(evidence);
                assertThat(best.point().real("x")).isCloseTo(0.6, within(0.08));
                // A tenth of the range of values: RGPE takes its units from the few results.
                assertThat(best.mean()).isCloseTo(rule.role == Role.ENVIRONMENT ? -0.34 / 12 : 0, within(0.055));
                assertThat(planner.belief(evidence).leaveOneOut().means()).hasSize(7);
                assertThat(Vectors.sum(planner.belief(evidence).trust().get())).isBetween(0.0, 1 + 1e-9);
            }
            assertThat(engine.openCount()).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ENVIRONMENT", "CONTEXT"})
    void sboAndLeviStartWarmFromTasksInOtherUnits(Role role) {
        List<PastTask> past = new ArrayList<>();
        for (int t = 0; t < 4; t++) {
            Samples rows = task(25 + t, Math.pow(30, t), 7 * t);
            PastTask.Builder task = PastTask.builder("task " + t, space(role));
            IntStream.range(0, rows.size()).forEach(i -> task.add(rows.point(i), rows.values()[i], Double.NaN));
            past.add(task.build());
        }
        try (Optimizer optimizer =
                Optimizer.maximizing(space(role)).history(History.of(past)).build()) {
            Drive.batches(optimizer, 2, 1, point -> 0.01 * value(new double[] {point.real("x"), point.real("w")}) - 5);
            Recommendation best =
                    role == Role.CONTEXT ? optimizer.policy().best(Point.of(Map.of("w", 0.5))) : optimizer.best();
            assertThat(best.point().real("x")).isCloseTo(0.6, within(0.04));
        }
    }
}
