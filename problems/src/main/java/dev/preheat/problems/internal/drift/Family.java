package dev.preheat.problems.internal.drift;

import dev.preheat.PastTask;
import dev.preheat.internal.Vectors;
import dev.preheat.problems.internal.experiment.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Related tasks of one shape, whose optima differ.
 *
 * @param shape the cost around each optimum
 * @param parameters how many there are, each from 0 to 1
 * @param motion how the optima are related
 * @param step the standard deviation of an optimum's move in each parameter
 * @param rescaled whether each task has its own unit and offset
 * @param noise the standard deviation of a result, in the shape's units
 */
record Family(Shape shape, int parameters, Motion motion, double step, boolean rescaled, double noise) {
    static final List<Family> ALL = List.of(
            new Family(Shape.DECOY, 2, Motion.GROUPS, 0.02, true, 0),
            new Family(Shape.CONE, 3, Motion.SCATTER, 0.06, true, 0.02),
            new Family(Shape.LOPSIDED, 4, Motion.WALK, 0.04, false, 0.05),
            new Family(Shape.CLIFF, 5, Motion.SCATTER, 0.04, false, 0),
            new Family(Shape.CHAIN, 8, Motion.WALK, 0.03, true, 0));

    static final int PAST_TASKS = 12;

    private static final int GROUP_COUNT = 3;
    private static final int RANDOM_ROWS = 10;
    private static final int SEARCH_ROWS_A_PARAMETER = 8;

    /** What an optimum is one random step away from. */
    enum Motion {
        /** The optimum of the task before. */
        WALK,
        /** A centre that all tasks share. */
        SCATTER,
        /** One of a few centres, chosen at random. */
        GROUPS
    }

    String label() {
        return shape.name().toLowerCase(Locale.ROOT);
    }

    /** Draws the past tasks, oldest first, and then today's. */
    List<ShiftedTask> draw(Run run) {
        UniformRandomProvider random = run.random("tasks");
        List<double[]> centres = Stream.generate(
                        () -> random.doubles(parameters, 0.25, 0.75).toArray())
                .limit(motion == Motion.GROUPS ? GROUP_COUNT : 1)
                .toList();
        List<ShiftedTask> tasks = new ArrayList<>();
        double[] optimum = centres.get(0);
        for (int t = 1; t <= PAST_TASKS + 1; t++) {
            optimum = near(motion == Motion.WALK ? optimum : centres.get(random.nextInt(centres.size())), step, random);
            tasks.add(new ShiftedTask("task " + t, this, optimum, random));
        }
        return tasks;
    }

    /**
     * Returns the rows that tuning the tasks in turn leaves behind, which crowd around each optimum and owe nothing to
     * Preheat's models. A task tries its predecessor's best row and some random ones. Then a (1+1) evolution strategy
     * steps from the best row so far, with a radius that holds steady when one step in five succeeds.
     */
    List<PastTask> tune(List<ShiftedTask> tasks, Run run) {
        UniformRandomProvider random = run.random("tuning");
        List<PastTask> history = new ArrayList<>();
        double[] best = random.doubles(parameters).toArray();
        for (ShiftedTask task : tasks) {
            PastTask.Builder rows = PastTask.builder(task.label(), task.space());
            double lowest = Double.POSITIVE_INFINITY;
            double radius = 0.1;
            for (int row = 0; row <= RANDOM_ROWS + SEARCH_ROWS_A_PARAMETER * parameters; row++) {
                boolean searching = row > RANDOM_ROWS;
                double[] x = searching
                        ? near(best, radius, random)
                        : row == 0 ? best : random.doubles(parameters).toArray();
                double value = task.evaluate(ShiftedTask.point(x), random).value();
                rows.add(x, value, Double.NaN);
                if (searching) {
                    radius *= Math.exp(value < lowest ? 0.4 : -0.1);
                }
                if (value < lowest) {
                    lowest = value;
                    best = x;
                }
            }
            history.add(rows.build());
        }
        return history;
    }

    /** Takes a normal step, and stops at the cube's faces. */
    private static double[] near(double[] centre, double radius, UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        return Arrays.stream(centre)
                .map(v -> Vectors.clamp(v + radius * normal.sample(), 0, 1))
                .toArray();
    }
}
