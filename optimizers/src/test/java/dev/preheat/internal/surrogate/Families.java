package dev.preheat.internal.surrogate;

import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.internal.Fixtures;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Related tasks on the unit square, to be maximized. */
public final class Families {
    public static final Space SQUARE = Fixtures.cube(2);

    private Families() {}

    public static Point at(double x0, double x1) {
        return Point.of(Map.of("x0", x0, "x1", x1));
    }

    /** Returns a function with its peak of about 1 near (0.7 + shift, 0.3), and a lower one in the opposite corner. */
    public static ToDoubleFunction<Point> peaks(double shift) {
        return point -> bump(point, 0.7 + shift, 0.3) + 0.5 * bump(point, 0.2, 0.8 - shift);
    }

    public static PastTask task(String name, int rows, ToDoubleFunction<Point> function) {
        Random random = new Random(name.hashCode());
        PastTask.Builder task = PastTask.builder(name, SQUARE);
        for (int i = 0; i < rows; i++) {
            Point point = at(random.nextDouble(), random.nextDouble());
            task.add(point, function.applyAsDouble(point));
        }
        return task.build();
    }

    /** Returns tasks whose peaks are near each other and whose scales, all times {@code sign}, range from 1 to 100. */
    public static List<PastTask> rescaled(int tasks, int rows, int sign) {
        return IntStream.range(0, tasks)
                .mapToObj(t -> task(
                        "task " + t,
                        rows,
                        point -> sign
                                        * Math.pow(10, t % 3)
                                        * peaks(0.1 * Math.sin(t)).applyAsDouble(point)
                                + t % 7))
                .toList();
    }

    /** Evaluates some suggestions, and returns them. */
    public static List<Point> run(Optimizer optimizer, int steps, ToDoubleFunction<Point> function) {
        List<Point> asked = new ArrayList<>();
        for (int i = 0; i < steps; i++) {
            Trial trial = optimizer.ask();
            optimizer.tell(trial, function.applyAsDouble(trial.point()));
            asked.add(trial.point());
        }
        return asked;
    }

    public static double distance(Point a, Point b) {
        return Math.hypot(a.real("x0") - b.real("x0"), a.real("x1") - b.real("x1"));
    }

    private static double bump(Point point, double x0, double x1) {
        return Math.exp(-Math.pow(distance(point, at(x0, x1)) / 0.25, 2));
    }
}
