package dev.preheat.studies.internal;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.space.Layout;
import dev.preheat.internal.space.ValueSet;
import dev.preheat.studies.internal.table.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Carries stored points into today's space, which may have changed since, and keeps count of what that took. */
final class StoredPoints {
    private final Space space;
    private final Layout layout;
    private final Set<String> parents = new HashSet<>();
    private final Map<String, Integer> changes = new LinkedHashMap<>();

    StoredPoints(Space space) {
        this.space = space;
        this.layout = new Layout(space.parameters());
        space.parameters()
                .forEach(parameter -> parents.addAll(parameter.conditions().keySet()));
    }

    /** Returns the point if it is one of today's space as it stands. It may be out of bounds. */
    Optional<Point> exact(Point point) {
        try {
            Point normalized = space.normalize(point);
            return normalized.asMap().size() == point.asMap().size() ? Optional.of(normalized) : Optional.empty();
        } catch (IllegalArgumentException changed) {
            return Optional.empty();
        }
    }

    /**
     * Returns a row for a past task, or nothing if the point cannot be placed. It is the row that the history reader
     * makes of the same point in an export: NaN stands for an added parameter and for a dropped choice.
     */
    Optional<double[]> row(Point point) {
        List<Parameter> parameters = space.parameters();
        double[] row = parameters.stream()
                .mapToDouble(parameter -> point.has(parameter.name())
                        ? ValueSet.of(parameter)
                                .cellOrNaN(Objects.requireNonNull(point.asMap().get(parameter.name())))
                        : Double.NaN)
                .toArray();
        if (Arrays.stream(row).allMatch(Double::isNaN)) {
            count("skipped, with no value of any parameter");
            return Optional.empty();
        }
        // A point from before a parent existed cannot say whether its children were active, so they keep their values.
        if (parents.stream().noneMatch(name -> !point.has(name) && layout.isActive(layout.indexOf(name), row))) {
            layout.deactivate(row);
        }
        for (int p = 0; p < row.length; p++) {
            if (parameters.get(p).isLog() && row[p] <= 0) {
                count("skipped, with \"" + parameters.get(p).name() + "\" where its log scale does not reach");
                return Optional.empty();
            }
        }
        for (int p = 0; p < row.length; p++) {
            if (Double.isNaN(row[p]) && layout.isActive(p, row)) {
                String name = parameters.get(p).name();
                count(
                        point.has(name)
                                ? "kept, with a value of \"" + name
                                        + "\" that it can no longer take, counted as unknown"
                                : "kept, with no value of \"" + name + "\", which counts as unknown");
            }
        }
        for (String name : point.asMap().keySet()) {
            if (layout.indexOf(name) < 0) {
                count("kept, ignoring \"" + name + "\", which is no longer a parameter");
            }
        }
        return Optional.of(row);
    }

    @SuppressWarnings("ByteBufferBackingArray") // It wraps a whole array.
    Point point(Observation observation) {
        return layout.point(observation.cells().array());
    }

    /** Returns a sentence for each kind of change that {@link #row} has met. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        changes.forEach((change, rows) -> notes.add(Notes.count(rows, "stored result") + " " + change));
        return notes;
    }

    private void count(String change) {
        changes.merge(change, 1, Integer::sum);
    }
}
