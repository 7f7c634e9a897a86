package dev.preheat.internal.space;

import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The rows within the bounds and linear constraints, whether on the grids or not. Distances are measured in units of each parameter's range. */
final class Polytope {
    private static final int SWEEPS = 300;

    /** How far inside an inequality a projection lands, so that it still holds when the user adds up the terms. */
    private static final double MARGIN = 1e-13;

    private final Layout layout;
    private final List<Constraint> constraints;
    private final double[] ranges;
    private final boolean[] constrained;

    /** An orthonormal basis of the directions that the equalities forbid. */
    private final List<double[]> forbidden = new ArrayList<>();

    Polytope(Layout layout, List<Constraint> constraints) {
        this.layout = layout;
        this.constraints = constraints;
        ranges = new double[layout.parameters().size()];
        Arrays.setAll(ranges, p -> layout.values(p).high() - layout.values(p).low());
        constrained = new boolean[ranges.length];
        for (Constraint constraint : constraints) {
            double[] normal = new double[ranges.length];
            for (int p = 0; p < normal.length; p++) {
                normal[p] = constraint.coefficients()[p] * ranges[p];
                constrained[p] |= constraint.coefficients()[p] != 0;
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

    /** Takes one hit-and-run step from a feasible row, whose repetition samples the polytope uniformly. */
    void wander(double[] row, UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[] direction = new double[row.length];
        for (int p = 0; p < row.length; p++) {
            direction[p] = constrained[p] && ranges[p] > 0 ? normal.sample() : 0;
        }
        removeForbidden(direction);
        if (Vectors.dot(direction, direction) < 1e-16) {
            return;
        }
        double[] chord = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
        for (int p = 0; p < row.length; p++) {
            direction[p] *= ranges[p];
            shorten(chord, direction[p], layout.values(p).high() - row[p]);
            shorten(chord, -direction[p], row[p] - layout.values(p).low());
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
                    ? row[p] > layout.values(p).low()
                    : row[p] < layout.values(p).high();
            if (c != 0 && room && movable.test(p)) {
                direction[p] = c * ranges[p] * ranges[p];
                rate += c * direction[p];
            }
        }
        for (int p = 0; p < row.length; p++) {
            if (direction[p] != 0) {
                ValueSet values = layout.values(p);
                row[p] = Vectors.clamp(row[p] - excess / rate * direction[p], values.low(), values.high());
            }
        }
        return rate > 0;
    }

    private double violation(double[] row) {
        double total = 0;
        for (Constraint constraint : constraints) {
            total += constraint.violation(row);
        }
        return total;
    }
}
