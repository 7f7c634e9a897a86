package dev.preheat;

import dev.preheat.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One number that is modelled, as a view of any task's results.
 *
 * @param name of the outcome that it comes from
 * @param goal for an outcome with only limits, the direction in which the first one holds
 */
record OutcomeView(Kind kind, String name, Goal goal) implements Serializable {
    enum Kind {
        /** The named results, or else those with no name. */
        FIRST_OBJECTIVE,
        NAMED,
        /** The logarithm of a cost. */
        LOG_COST,
        /** 1 where the first objective has a result, and 0 where a trial failed. */
        SUCCESS
    }

    /** Returns the objectives, then the other outcomes with a limit, then the cost's logarithm. */
    static List<OutcomeView> of(Outcomes outcomes) {
        Map<String, Goal> goals = new LinkedHashMap<>(outcomes.objectives());
        outcomes.limits()
                .forEach(limit -> goals.putIfAbsent(limit.outcome(), limit.atMost() ? Goal.MINIMIZE : Goal.MAXIMIZE));
        List<OutcomeView> views = new ArrayList<>();
        goals.forEach((name, goal) ->
                views.add(new OutcomeView(views.isEmpty() ? Kind.FIRST_OBJECTIVE : Kind.NAMED, name, goal)));
        outcomes.cost().ifPresent(name -> views.add(new OutcomeView(Kind.LOG_COST, name, Goal.MAXIMIZE)));
        return views;
    }

    /** Returns a task whose unnamed results are this view's. */
    PastTask of(PastTask task) {
        return switch (kind) {
            case FIRST_OBJECTIVE -> firstObjective(task);
            case NAMED -> task.outcome(name);
            case LOG_COST -> logarithms(task.outcome(name));
            case SUCCESS -> successes(task);
        };
    }

    /** Returns an archive whose tasks are seen this way where they live. */
    Archive of(Archive archive) {
        return new Archive() {
            @Override
            public List<String> oldestFirst(Collection<String> names) {
                return archive.oldestFirst(names);
            }

            @Override
            public <T extends Serializable> T reduce(Pass<T> pass) {
                return archive.reduce(new Viewing<>(OutcomeView.this, pass));
            }
        };
    }

    private PastTask firstObjective(PastTask task) {
        PastTask byName = task.outcome(name);

        return byName.size() == 0 ? task : byName;
    }

    /** A clock can read zero, which has no logarithm. Anything not above zero counts as the least cost that is. */
    private static PastTask logarithms(PastTask costs) {
        double least = IntStream.range(0, costs.size())
                .mapToDouble(costs::value)
                .filter(cost -> cost > 0)
                .min()
                .orElse(1);
        PastTask.Builder logs = PastTask.builder(costs.name(), costs.space());
        for (int i = 0; i < costs.size(); i++) {
            logs.add(costs.row(i), StrictMath.log(Math.max(least, costs.value(i))), Double.NaN);
        }
        return logs.build();
    }

    private PastTask successes(PastTask task) {
        PastTask results = firstObjective(task);
        PastTask.Builder marks = PastTask.builder(task.name(), task.space());
        IntStream.range(0, results.size()).forEach(i -> marks.add(results.row(i), 1, Double.NaN));
        task.failedRows().forEach(row -> marks.add(row, 0, Double.NaN));
        return marks.build();
    }

    private record Viewing<T extends Serializable>(OutcomeView view, Archive.Pass<T> pass) implements Archive.Pass<T> {
        @Override
        public String stage() {
            return pass.stage();
        }

        @Override
        public T over(Iterator<PastTask> tasks, Supplier<Engine> engine) {
            return pass.over(
                    Stream.iterate(tasks, Iterator::hasNext, same -> same)
                            .map(rest -> view.of(rest.next()))
                            .iterator(),
                    engine);
        }

        @Override
        public T merge(T first, T second) {
            return pass.merge(first, second);
        }
    }
}
