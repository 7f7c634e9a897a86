package dev.preheat.internal.space;

import dev.preheat.Parameter;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The rows within the bounds and linear constraints. Distances are measured in units of each parameter's range. */
final class Polytope {
    private static final int SWEEPS = 300;

    /** How far inside an inequality a projection lands, so that it still holds when the user adds up the terms. */
    private static final double MARGIN = 1e-13;

    private final Layout layout;
    private final List<Parameter> parameters;
    private final List<Constraint> constraints;
    private final double[] ranges;
    private final boolean[] constrained;

    /** An orthonormal basis of the directions that the equalities forbid. */
    private final List<double[]> forbidden = new ArrayList<>();

    Polytope(Layout layout, List<Constraint> constraints) {
        this.layout = layout;
        this.parameters = layout.parameters();
        this.constraints = constraints;
        ranges = parameters.stream().mapToDouble(p -> p.max() - p.min()).toArray();
        constrained = new boolean[ranges.length];
        for (Constraint constraint : constraints) {
            double[] normal = new double[ranges.length];
            for (int p = 0; p < normal.length; p++) {
                normal[p] = constraint.coefficients()[p] * ranges[p];
                constrained[p] |= normal[p] != 0;
            }
            double before = Vectors.dot(normal, normal);
            removeForbidden(normal);
            double after = Vectors.dot(normal, normal);
            if (constraint.equality() && after > 1e-20 * before) {
                double[] unit = new double[normal.length];
                Vectors.addTo(unit, 1 / Math.sqrt(after), normal);
                forbidden.add(unit);
            }
        }
    }

    boolean isBox() {
        return constraints.isEmpty();
    }

    boolean constrains(int p) {
        return constrained[p];
    }

    boolean holds(double[] row) {
        return violation(row) == 0;
    }

    /** Moves the {@code movable} active cells until the constraints hold, by projecting on each in turn. */
    boolean project(double[] row, IntPredicate movable) {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            boolean moved = false;
            for (Constraint constraint : constraints) {
                moved |= projectOn(constraint, row, movable);
            }
            if (!moved) {
                break;
            }
        }
        return holds(row);
    }

    /**
     * Mends a row whose integers have been rounded: the reals absorb what they can, then whichever step of one or two
     * integers helps most is taken, until the constraints hold or nothing helps.
     */
    boolean repair(double[] row) {
        IntPredicate real = p -> !layout.values(p).isDiscrete();
        for (int step = 0; step < SWEEPS && !project(row, real); step++) {
            if (!stepIntegers(row, false) && !stepIntegers(row, true)) {
                return false;
            }
        }
        return holds(row);
    }

    /** Takes one hit-and-run step from a feasible row, whose repetition samples the polytope uniformly. */
    void wander(double[] row, UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[] direction = new double[row.length];
        for (int p = 0; p < row.length; p++) {
            direction[p] = constrained[p] ? normal.sample() : 0;
        }
        removeForbidden(direction);
        if (Vectors.dot(direction, direction) < 1e-16) {
            return;
        }
        double[] chord = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
        for (int p = 0; p < row.length; p++) {
            direction[p] *= ranges[p];
            shorten(chord, direction[p], parameters.get(p).max() - row[p]);
            shorten(chord, -direction[p], row[p] - parameters.get(p).min());
        }
        for (Constraint constraint : constraints) {
            if (!constraint.equality()) {
                shorten(chord, Vectors.dot(constraint.coefficients(), direction), -constraint.excess(row));
            }
        }
        if (chord[0] < chord[1]) {
            Vectors.addTo(row, chord[0] + random.nextDouble() * (chord[1] - chord[0]), direction);
        }
    }

    /** Limits the chord to the steps t with rate · t ≤ room. */
    private static void shorten(double[] chord, double rate, double room) {
        if (rate > 0) {
            chord[1] = Math.min(chord[1], room / rate);
        } else if (rate < 0) {
            chord[0] = Math.max(chord[0], room / rate);
        }
    }

    private void removeForbidden(double[] direction) {
        for (double[] unit : forbidden) {
            Vectors.addTo(direction, -Vectors.dot(direction, unit), unit);
        }
    }

    private boolean projectOn(Constraint constraint, double[] row, IntPredicate movable) {
        double margin = MARGIN * constraint.magnitude(row);
        double excess = constraint.excess(row);
        if (constraint.equality() ? Math.abs(excess) <= margin : excess <= 0) {
            return false;
        }
        excess += constraint.equality() ? 0 : margin;
        double[] direction = new double[row.length];
        double rate = 0;
        for (int p = 0; p < row.length; p++) {
            double c = constraint.coefficients()[p];
            boolean room = c * excess > 0
                    ? row[p] > parameters.get(p).min()
                    : row[p] < parameters.get(p).max();
            if (c != 0 && room && movable.test(p)) {
                direction[p] = c * ranges[p] * ranges[p];
                rate += c * direction[p];
            }
        }
        for (int p = 0; p < row.length; p++) {
            if (direction[p] != 0) {
                Parameter parameter = parameters.get(p);
                row[p] = Vectors.clamp(row[p] - excess / rate * direction[p], parameter.min(), parameter.max());
            }
        }
        return rate > 0;
    }

    private boolean stepIntegers(double[] row, boolean pairs) {
        double least = violation(row);
        double[] best = null;
        for (int first = 0; first < 2 * row.length; first++) {
            for (int second = pairs ? first + 1 : first; second < (pairs ? 2 * row.length : first + 1); second++) {
                double[] trial = row.clone();
                if (step(trial, first) && (!pairs || step(trial, second)) && violation(trial) < least) {
                    least = violation(trial);
                    best = trial;
                }
            }
        }
        if (best != null) {
            System.arraycopy(best, 0, row, 0, row.length);
        }
        return best != null;
    }

    /** Move 2p lowers integer p by one, and move 2p + 1 raises it. */
    private boolean step(double[] row, int move) {
        int p = move / 2;
        if (!constrained[p] || !layout.values(p).isDiscrete() || Double.isNaN(row[p])) {
            return false;
        }
        Grid grid = layout.values(p).grid();
        long index = grid.nearest(row[p]) + (move % 2 == 0 ? -1 : 1);
        if (index < 0 || index >= grid.count()) {
            return false;
        }
        row[p] = grid.at(index);
        return true;
    }

    private double violation(double[] row) {
        double total = 0;
        for (Constraint constraint : constraints) {
            total += constraint.violation(row);
        }
        return total;
    }
}
