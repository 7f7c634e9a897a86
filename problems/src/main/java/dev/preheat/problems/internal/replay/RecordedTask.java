package dev.preheat.problems.internal.replay;

import dev.preheat.Goal;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.space.Domain;
import dev.preheat.problems.internal.experiment.Copying;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A task whose recorded rows stand in for its simulator: only they can be suggested, and their values are looked up. */
final class RecordedTask {
    private final String name;
    private final Space space;
    private final Map<Point, Double> values;
    private final DoubleSummaryStatistics range;

    /** A point that was recorded more than once has the mean of its values. */
    RecordedTask(PastTask task) {
        name = task.name();
        values = IntStream.range(0, task.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        task::point, LinkedHashMap::new, Collectors.averagingDouble(task::value)));
        range = values.values().stream().mapToDouble(value -> value).summaryStatistics();
        Space.Builder builder = Space.builder();
        task.space().parameters().forEach(builder::add);
        space = builder.candidates(List.copyOf(values.keySet())).build();
    }

    String name() {
        return name;
    }

    /** Returns the table's space, with this task's points as the candidates. */
    Space space() {
        return space;
    }

    /** Returns whether some points are better than others, without which there is no regret. */
    boolean varies() {
        return range.getMax() > range.getMin();
    }

    /** Returns the regret after each evaluation, in percent of the range of values. */
    double[] replay(Optimizer optimizer, Goal goal, int evaluations) {
        double[] regrets = new double[evaluations];
        double regret = 100;
        // Once the optimum is found, the regret stays 0.
        for (int i = 0; i < evaluations && regret > 0; i++) {
            Trial trial = optimizer.ask();
            optimizer.tell(trial, value(trial.point()));
            regret = Math.min(regret, regret(trial.point(), goal));
            regrets[i] = regret;
        }
        return regrets;
    }

    /** As {@link #replay}, for {@link Copying}. A past row that this task lacks stands for the nearest that it has. */
    double[] copy(List<PastTask> history, Goal goal, int evaluations) {
        Domain domain = new Domain(space);
        List<Point> tried = Copying.rows(history, goal)
                .map(point -> values.containsKey(point) ? point : nearest(domain, point))
                .distinct()
                .limit(Math.min(evaluations, values.size()))
                .toList();
        double[] regrets = new double[evaluations];
        double regret = 100;
        for (int i = 0; i < evaluations; i++) {
            if (i < tried.size()) {
                regret = Math.min(regret, regret(tried.get(i), goal));
            }
            regrets[i] = regret;
        }
        return regrets;
    }

    private static Point nearest(Domain domain, Point point) {
        double[] target = domain.encode(point);
        return domain.decode(Collections.min(
                domain.listed().orElseThrow(),
                Comparator.comparingDouble(candidate -> Vectors.squaredDistance(candidate, target))));
    }

    private double value(Point point) {
        return Objects.requireNonNull(values.get(point));
    }

    private double regret(Point point, Goal goal) {
        double optimum = goal == Goal.MAXIMIZE ? range.getMax() : range.getMin();
        return 100 * Math.abs(optimum - value(point)) / (range.getMax() - range.getMin());
    }
}
