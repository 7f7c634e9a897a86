package dev.preheat.internal.space;

import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Space} in the features of its {@link Encoding}. A point is <em>legal</em> if it could be suggested: within
 * bounds and constraints, on every grid, and with inactive parameters at rest.
 */
public final class Domain {
    final Layout layout;
    final Polytope polytope;
    final Feasibility feasibility;
    private final Space space;
    private final Encoding encoding;
    private final Map<Key, Point> candidates = new HashMap<>();
    private final @Nullable List<double[]> listed;

    public Domain(Space space) {
        this(space, parsed(space), List.of());
    }

    /** Creates a domain under these constraints instead of the space's own. */
    public Domain(Space space, List<Constraint> constraints) {
        this(space, constraints, List.of());
    }

    private Domain(Space space, List<Constraint> written, List<PastTask> history) {
        List<Constraint> constraints = Constraint.tightened(written);
        this.space = space;
        layout = new Layout(space.parameters());
        encoding = new Encoding(layout, history);
        polytope = new Polytope(layout, constraints);
        feasibility = new Feasibility(layout, polytope, constraints);
        listed = space.candidates().isEmpty() ? enumerate(constraints) : listCandidates();
    }

    /** Returns a domain in which the past values of fixed parameters set their scale. Legal points encode alike. */
    public static Domain spanning(Space space, List<PastTask> history) {
        return new Domain(space, parsed(space), history);
    }

    private static List<Constraint> parsed(Space space) {
        return space.constraints().stream()
                .map(text -> ConstraintParser.parse(text, space.parameters()))
                .toList();
    }

    /** Returns what parameter {@code p} can take. */
    public ValueSet values(int p) {
        return layout.values(p);
    }

    /** Returns whether any parameter takes more than whole numbers. */
    public boolean hasReals() {
        return IntStream.range(0, encoding.parameterCount())
                .anyMatch(p -> !values(p).isWhole());
    }

    public Space space() {
        return space;
    }

    public Encoding encoding() {
        return encoding;
    }

    /** Returns the number of features. */
    public int dimension() {
        return encoding.dimension();
    }

    /** Returns every legal point, if there are candidates or the space is small and discrete. */
    public Optional<List<double[]>> listed() {
        return Optional.ofNullable(listed);
    }

    /** Returns the features of a point, which may be out of bounds. */
    public double[] encode(Point point) {
        return encoding.features(layout.row(point));
    }

    /** Returns the point with these legal features. */
    public Point decode(double[] features) {
        Point candidate = candidates.get(new Key(features));
        return candidate != null ? candidate : layout.point(layout.deactivate(layout.round(encoding.row(features))));
    }

    /** Returns the legal point near some features, ignoring any candidates; null if the constraints defeat that. */
    public double @Nullable [] snap(double[] features) {
        double[] full = encoding.row(features);
        double[] row = feasibility.round(full);
        row = row != null ? row : feasibility.solve(full);
        return row == null ? null : encoding.features(row);
    }

    /** As {@link #snap}, but where there are candidates the point is one of them. */
    public Optional<double[]> nearest(double[] features) {
        return candidates.isEmpty()
                ? Optional.ofNullable(snap(features))
                : listed().orElseThrow().stream()
                        .min(Comparator.comparingDouble(point -> Vectors.squaredDistance(point, features)));
    }

    /** Moves features into the bounds and constraints without rounding them, for gradient ascent. */
    public void relax(double[] features) {
        for (int f = 0; f < features.length; f++) {
            int p = encoding.owner(f);
            boolean fixed = !encoding.isChoice(p) && values(p).parameter().isFixed();
            features[f] = fixed ? 0.5 : Vectors.clamp(features[f], 0, 1);
        }
        if (!polytope.isBox()) {
            double[] row = rowOf(features);
            polytope.project(row, p -> true);
            for (int p = 0; p < row.length; p++) {
                if (polytope.constrains(p) && !Double.isNaN(row[p])) {
                    features[encoding.feature(p)] = encoding.unit(p, row[p]);
                }
            }
        }
    }

    /** Returns which features of a legal point gradient ascent may move: active numbers that decide no condition. */
    public boolean[] movable(double[] features) {
        double[] row = rowOf(features);
        boolean[] movable = new boolean[dimension()];
        for (int p = 0; p < row.length; p++) {
            movable[encoding.feature(p)] =
                    !encoding.isChoice(p) && !values(p).parameter().isFixed() && !Double.isNaN(row[p]);
        }
        for (Parameter parameter : space.parameters()) {
            parameter
                    .conditions()
                    .keySet()
                    .forEach(parent -> movable[encoding.feature(layout.indexOf(parent))] = false);
        }
        return movable;
    }

    /** Returns the legal points that differ from a legal point by one step on a grid or along the equalities, or one choice. */
    public List<double[]> neighbours(double[] features) {
        double[] row = layout.round(encoding.row(features));
        List<double[]> neighbours = new ArrayList<>();
        for (int p = 0; p < row.length; p++) {
            if (!values(p).isDiscrete() || !layout.isActive(p, row)) {
                continue;
            }
            Grid grid = values(p).grid();
            long reach = encoding.isChoice(p) ? grid.count() : 1;
            long at = grid.nearest(row[p]);
            for (long index = Math.max(0, at - reach); index <= Math.min(grid.count() - 1, at + reach); index++) {
                double[] changed = row.clone();
                changed[p] = grid.at(index);
                double[] neighbour = changed[p] == row[p] ? null : snapRow(changed);
                if (neighbour != null) {
                    neighbours.add(neighbour);
                }
            }
        }
        if (!polytope.isBox()) {
            feasibility
                    .alongEqualities(layout.deactivate(row))
                    .forEach(moved -> neighbours.add(encoding.features(moved)));
        }
        return neighbours;
    }

    /** As {@link #snap}, from a row with a cell for every parameter, and null wherever rounding is not enough. */
    double @Nullable [] snapRow(double[] full) {
        double[] row = feasibility.round(full);
        return row == null ? null : encoding.features(row);
    }

    /** Returns the row of some features, unrounded, with inactive cells NaN. */
    private double[] rowOf(double[] features) {
        return layout.mask(encoding.row(features));
    }

    private List<double[]> listCandidates() {
        List<double[]> points = new ArrayList<>();
        for (Point candidate : space.candidates()) {
            double[] features = encode(candidate);
            if (space.contains(candidate)
                    && polytope.holds(layout.row(candidate))
                    && candidates.putIfAbsent(new Key(features), candidate) == null) {
                points.add(features);
            }
        }
        return points;
    }

    private @Nullable List<double[]> enumerate(List<Constraint> constraints) {
        return Listing.of(layout, constraints)
                .map(rows -> rows.stream()
                        .map(row -> new Key(encoding.features(row)))
                        .distinct()
                        .map(Key::features)
                        .toList())
                .orElse(null);
    }
}
