package dev.preheat.cli.internal;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.engine.Engine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * How long a user would wait on an open engine: wsKG with 8 parameters, on a seeded history of 10 tasks.
 *
 * @param firstAnswer seconds from the history to the first suggestion
 * @param step the median seconds of a later tell and ask
 */
record WholeTiming(int rows, double firstAnswer, double step) {
    static final int LEAST_ROWS = 100;

    private static final int PARAMETERS = 8;
    private static final int TASKS = 10;
    private static final int STEPS = 3;

    static WholeTiming of(Engine engine, int rows) {
        // Otherwise the first engine to be timed would also pay for Java's compiling.
        measure(engine, LEAST_ROWS, 1);
        return measure(engine, rows, STEPS);
    }

    private static WholeTiming measure(Engine engine, int rows, int count) {
        Space.Builder parameters = Space.builder();
        for (int p = 0; p < PARAMETERS; p++) {
            parameters.real("x" + p, 0, 1);
        }
        Space space = parameters.build();
        History history = history(space, rows);
        long start = System.nanoTime();
        try (Optimizer optimizer = Optimizer.maximizing(space)
                .method(Method.WSKG)
                .history(history)
                .engine(engine)
                .seed(1)
                .build()) {
            Trial trial = optimizer.ask();
            double first = (System.nanoTime() - start) / 1e9;
            double[] steps = new double[count];
            for (int s = 0; s < count; s++) {
                start = System.nanoTime();
                optimizer.tell(trial, value(trial.point(), TASKS));
                trial = optimizer.ask();
                steps[s] = (System.nanoTime() - start) / 1e9;
            }
            Arrays.sort(steps);
            return new WholeTiming(rows, first, steps[count / 2]);
        }
    }

    private static History history(Space space, int rows) {
        SplittableRandom random = new SplittableRandom(1);
        List<PastTask> tasks = new ArrayList<>();
        for (int task = 0; task < TASKS; task++) {
            PastTask.Builder past = PastTask.builder("task " + task, space);
            for (int row = task; row < rows; row += TASKS) {
                Map<String, Object> values = new HashMap<>();
                space.parameters().forEach(parameter -> values.put(parameter.name(), random.nextDouble()));
                Point point = Point.of(values);
                past.add(point, value(point, task) + 0.05 * random.nextGaussian());
            }
            tasks.add(past.build());
        }
        return History.of(tasks);
    }

    /** Waves that drift a little from task to task. */
    private static double value(Point point, int task) {
        double sum = 0;
        for (int p = 0; p < PARAMETERS; p++) {
            sum += Math.sin(3 * point.real("x" + p) + p + 0.02 * task) / (1 + p);
        }
        return sum;
    }
}
