package dev.preheat;

import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The trials of the current task, and their translation into what a planner sees. */
final class Ledger {
    private final Domain domain;
    private final List<String> names;
    private final List<OutcomeView> views;
    private final PastTask.Builder results;
    private final Set<Trial> pending = new LinkedHashSet<>();
    private final List<double[]> failed = new ArrayList<>();
    private int size;
    private long lastId;

    Ledger(Domain domain, List<String> names, List<OutcomeView> views) {
        this.domain = domain;
        this.names = names;
        this.views = views;
        this.results = PastTask.builder("current", domain.space());
    }

    /** Returns the number of the first objective's results. */
    int size() {
        return size;
    }

    Trial open(Point point) {
        Point normalized = domain.space().normalize(point);
        Trial trial = new Trial(++lastId, normalized);
        pending.add(trial);
        return trial;
    }

    void complete(Trial trial, double value, double variance) {
        PastTask.checkResult(value, variance);
        requireAll(trial, Set.of(names.get(0)));
        abandon(trial);
        record(trial.point(), value, variance);
    }

    void complete(Trial trial, Map<String, Double> values, Map<String, Double> variances) {
        PastTask.checkResults(values, variances);
        requireAll(trial, values.keySet());
        abandon(trial);
        record(trial.point(), values, variances);
    }

    void record(Point point, double value, double variance) {
        PastTask.checkResult(value, variance);
        results.add(domain.space().layout().row(point), names.get(0), value, variance);
        size++;
    }

    void record(Point point, Map<String, Double> values, Map<String, Double> variances) {
        if (names.stream().noneMatch(values::containsKey)) {
            throw new IllegalArgumentException("the outcomes are " + values.keySet() + "; expected some of " + names);
        }
        results.add(point, values, variances);
        size += values.containsKey(names.get(0)) ? 1 : 0;
    }

    void fail(Trial trial) {
        abandon(trial);
        results.fail(trial.point());
        failed.add(domain.encode(trial.point()));
    }

    void abandon(Trial trial) {
        if (!pending.remove(trial)) {
            throw new IllegalArgumentException("trial " + trial.id() + " is not pending in this optimizer");
        }
    }

    Evidence evidence() {
        PastTask task = results.build();
        return new Evidence(
                views.stream()
                        .map(view -> Samples.of(view.of(task), domain, view.goal()))
                        .toList(),
                pending.stream().map(trial -> domain.encode(trial.point())).toList(),
                List.copyOf(failed));
    }

    /** Returns the results so far. The first objective's are there both with its name, if it has one, and without. */
    PastTask results(String name, boolean named) {
        return results.build().named(name, names.get(0), named);
    }

    private void requireAll(Trial trial, Set<String> given) {
        List<String> missing =
                names.stream().filter(name -> !given.contains(name)).toList();
        if (!missing.isEmpty()) {
            throw new IllegalArgumentException("trial " + trial.id() + " lacks " + missing
                    + "; expected a value for each of " + names + ". It is still pending");
        }
    }
}
