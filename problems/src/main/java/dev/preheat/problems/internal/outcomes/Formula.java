package dev.preheat.problems.internal.outcomes;

import dev.preheat.Goal;
import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.Vectors;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Test problems on the unit cube, all minimized: two with the objectives f and g, and two with limits on g and h. */
enum Formula {
    /** The Branin and Currin functions. */
    BRANIN_CURRIN(2, Outcomes.of("f", Goal.MINIMIZE).and("g", Goal.MINIMIZE)),

    /** DTLZ2, of Deb, Thiele, Laumanns and Zitzler, with its front moved off the centre. */
    DTLZ2(6, Outcomes.of("f", Goal.MINIMIZE).and("g", Goal.MINIMIZE)),

    /** The toy problem of Gramacy and others, whose optimum is on a wavy boundary. */
    GRAMACY(2, Outcomes.of("f", Goal.MINIMIZE).limit("g <= 0").limit("h <= 0")),

    /** A slope, allowed only in a ball that is 1.3% of the cube. */
    SMALL_ISLAND(5, Outcomes.of("f", Goal.MINIMIZE).limit("g <= 0"));

    private final int dimension;

    @SuppressWarnings("ImmutableEnumChecker") // Outcomes is immutable.
    private final Outcomes outcomes;

    Formula(int dimension, Outcomes outcomes) {
        this.dimension = dimension;
        this.outcomes = outcomes;
    }

    int dimension() {
        return dimension;
    }

    Outcomes outcomes() {
        return outcomes;
    }

    Space space() {
        Space.Builder space = Space.builder();
        IntStream.range(0, dimension).forEach(i -> space.real("x" + i, 0, 1));
        return space.build();
    }

    /** Returns the outcomes of the task whose inputs are moved by {@code shift}. */
    Map<String, Double> evaluate(Point point, double[] shift) {
        double[] x = IntStream.range(0, dimension)
                .mapToDouble(i -> point.real("x" + i) - shift[i])
                .toArray();
        return switch (this) {
            case BRANIN_CURRIN -> braninCurrin(Vectors.clamp(x[0], 1e-9, 1), Vectors.clamp(x[1], 1e-9, 1));
            case DTLZ2 -> {
                double radius = 1 + Vectors.squaredDistance(x, new double[] {x[0], 0.3, 0.65, 0.4, 0.75, 0.25});
                double angle = Math.PI / 2 * point.real("x0");
                yield Map.of("f", radius * Math.cos(angle), "g", radius * Math.sin(angle));
            }
            case GRAMACY ->
                Map.of(
                        "f",
                        x[0] + x[1],
                        "g",
                        1.5 - x[0] - 2 * x[1] - Math.sin(2 * Math.PI * (x[0] * x[0] - 2 * x[1])) / 2,
                        "h",
                        Vectors.dot(x, x) - 1.5);
            case SMALL_ISLAND ->
                Map.of(
                        "f",
                        Vectors.sum(x),
                        "g",
                        Vectors.squaredDistance(x, new double[] {0.35, 0.65, 0.4, 0.6, 0.5}) - 0.09);
        };
    }

    /** Returns the hypervolume that some results still miss, or the regret of the best feasible one: 1 if none is. */
    double shortfall(List<Map<String, Double>> results) {
        return switch (this) {
            case BRANIN_CURRIN -> 59.36 - Scores.hypervolume(outcomes, results, 18, 6);
            case DTLZ2 -> 1.21 - Math.PI / 4 - Scores.hypervolume(outcomes, results, 1.1, 1.1);
            case GRAMACY -> Math.min(1, Scores.bestFeasible(outcomes, results) - 0.599788);
            case SMALL_ISLAND -> Math.min(1, Scores.bestFeasible(outcomes, results) - (2.5 - 0.3 * Math.sqrt(5)));
        };
    }

    private static Map<String, Double> braninCurrin(double u, double v) {
        double a = 15 * u - 5;
        double valley = 15 * v - 5.1 * a * a / (4 * Math.PI * Math.PI) + 5 * a / Math.PI - 6;
        double ratio = (((2300 * u + 1900) * u + 2092) * u + 60) / (((100 * u + 500) * u + 4) * u + 20);
        return Map.of(
                "f",
                valley * valley + 10 * (1 - 1 / (8 * Math.PI)) * Math.cos(a) + 10,
                "g",
                -Math.expm1(-0.5 / v) * ratio);
    }
}
