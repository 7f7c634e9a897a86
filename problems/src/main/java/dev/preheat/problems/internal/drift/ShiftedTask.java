package dev.preheat.problems.internal.drift;

import dev.preheat.Goal;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.problems.internal.simulator.Evaluation;
import dev.preheat.problems.internal.simulator.Problem;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One task of a {@link Family}, to be minimized on the unit cube: offset + unit (shape(stretch (x − optimum)) + noise).
 * It does not report its noise, and is scored by regret in the shape's units.
 */
final class ShiftedTask implements Problem {
    /** The spread of the logarithm of each axis's stretch, so that no task is merely a shifted copy of another. */
    private static final double STRETCH = 0.15;

    private final String label;
    private final Family family;
    private final double[] optimum;
    private final double[] stretch;
    private final double unit;
    private final double offset;

    /** Draws the task's stretches and, if the family is rescaled, its unit and offset. */
    ShiftedTask(String label, Family family, double[] optimum, UniformRandomProvider random) {
        this.label = label;
        this.family = family;
        this.optimum = optimum.clone();
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        stretch = normal.samples(optimum.length).map(v -> Math.exp(STRETCH * v)).toArray();
        unit = family.rescaled() ? Math.pow(10, random.nextDouble(-1, 1)) : 1;
        offset = family.rescaled() ? unit * random.nextDouble(0, 5) : 0;
    }

    Point optimum() {
        return point(optimum);
    }

    /** Returns the point with these coordinates. */
    static Point point(double[] x) {
        Map<String, Double> values = new LinkedHashMap<>();
        IntStream.range(0, x.length).forEach(i -> values.put(name(i), x[i]));
        return Point.of(values);
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Space space() {
        Space.Builder builder = Space.builder();
        IntStream.range(0, optimum.length).forEach(i -> builder.real(name(i), 0, 1));
        return builder.build();
    }

    @Override
    public Goal goal() {
        return Goal.MINIMIZE;
    }

    @Override
    public Evaluation evaluate(Point point, UniformRandomProvider random) {
        double noise =
                family.noise() * ZigguratSampler.NormalizedGaussian.of(random).sample();
        return new Evaluation(offset + unit * (score(point, random) + noise), Double.NaN);
    }

    @Override
    public double score(Point point, UniformRandomProvider random) {
        return family.shape()
                .cost(IntStream.range(0, optimum.length)
                        .mapToDouble(i -> stretch[i] * (point.real(name(i)) - optimum[i]))
                        .toArray());
    }

    private static String name(int index) {
        return "x" + (index + 1);
    }
}
