package dev.preheat.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds rows that are both on the grids and within the constraints. A search needs thousands of them for each
 * suggestion, and {@link #round} gives most in microseconds. {@link #solve} and {@link #search} leave the rest to an
 * {@link IntegerProgram}, so a study that rounding can serve never loads the solver.
 *
 * <p>Arguments have a cell for every parameter and are left unchanged. Results have NaN in their inactive cells.
 */
final class Feasibility {
    /** Nodes of branch and bound for a row that a search can do without, and for deciding whether there is any. */
    private static final int FEW_NODES = 200;

    private static final int MANY_NODES = 20_000;

    /** The most patterns of active parameters that are tried. */
    private static final int MOST_REGIONS = 4096;

    /** A row, or else whether there is certainly none. */
    record Answer(double @Nullable [] row, boolean impossible) {}

    private final Layout layout;
    private final Polytope polytope;
    private final List<Constraint> constraints;
    private final BitSet constrained = new BitSet();

    /** The constrained grids, those whose step changes a constraint most first: finer ones can make up for them. */
    private final int[] coarseToFine;

    private final Map<BitSet, GridEquations> equations = new ConcurrentHashMap<>();

    Feasibility(Layout layout, Polytope polytope, List<Constraint> constraints) {
        this.layout = layout;
        this.polytope = polytope;
        this.constraints = constraints;
        IntStream.range(0, layout.parameters().size())
                .filter(polytope::constrains)
                .forEach(constrained::set);
        coarseToFine = constrained.stream()
                .filter(p -> layout.values(p).isDiscrete())
                .boxed()
                .sorted(Comparator.comparingDouble(p -> -coarseness(p)))
                .mapToInt(p -> p)
                .toArray();
    }

    /** Returns a feasible row near this one, if rounding finds any. */
    double @Nullable [] round(double[] full) {
        if (polytope.isBox()) {
            return layout.deactivate(layout.round(full.clone()));
        }
        double[] relaxed = project(full);
        double[] row = layout.deactivate(layout.round(relaxed.clone()));
        if (settle(row)) {
            return row;
        }
        for (int p = 0; p < row.length; p++) {
            relaxed[p] = Double.isNaN(row[p]) ? Double.NaN : relaxed[p];
        }
        double[] inTurn = roundInTurn(relaxed.clone());
        if (settle(inTurn)) {
            return inTurn;
        }
        GridEquations exact = equations(active(row));
        return !exact.lattice().isEmpty() && exact.write(exact.nearest(relaxed), row) && settle(row) ? row : null;
    }

    /** Returns a feasible row near this one with the same active parameters, if a short search finds any. */
    double @Nullable [] solve(double[] full) {
        return solve(Region.around(layout, layout.round(project(full))), FEW_NODES).row;
    }

    /** Looks through the whole space, starting near this row. */
    Answer search(double[] full) {
        Iterator<Region> regions = Region.all(layout, layout.round(project(full)), constrained);
        boolean impossible = true;
        for (int tried = 0; tried < MOST_REGIONS && regions.hasNext(); tried++) {
            // After one long search in vain nothing can be proved, and only an easy region is worth finding.
            Answer answer = solve(regions.next(), impossible ? MANY_NODES : FEW_NODES);
            if (answer.row != null) {
                return answer;
            }
            impossible &= answer.impossible;
        }
        return new Answer(null, impossible && !regions.hasNext());
    }

    /** Returns the feasible rows that are a shortest step from a feasible row along the equalities. */
    List<double[]> alongEqualities(double[] row) {
        List<double[]> rows = new ArrayList<>();
        GridEquations exact = equations(active(row));
        long[] at = exact.nearest(row);
        for (long[] step : exact.lattice().basis()) {
            for (int sign : new int[] {-1, 1}) {
                long[] point = new long[at.length];
                Arrays.setAll(point, i -> at[i] + sign * step[i]);
                double[] moved = row.clone();
                if (exact.write(point, moved) && settle(moved)) {
                    rows.add(moved);
                }
            }
        }
        return rows;
    }

    private Answer solve(Region region, int nodes) {
        GridEquations exact = equations(region.active());
        if (exact.lattice().isEmpty()) {
            return new Answer(null, true);
        }
        IntegerProgram program = new IntegerProgram(layout, constraints, exact, region);
        double[] row = program.solve(nodes);
        if (row == null && nodes == MANY_NODES) {
            // The solver works in floating point, so a verdict needs a second search, along another path.
            boolean refuted = program.isRefuted();
            program = new IntegerProgram(layout, constraints, exact, region.opposite(layout));
            row = program.solve(nodes);
            if (row == null && !refuted) {
                return new Answer(null, false);
            }
        }
        return row != null && settle(row) ? new Answer(row, false) : new Answer(null, program.isRefuted());
    }

    /** Returns a copy whose active cells have been moved towards the constraints, unrounded. */
    private double[] project(double[] full) {
        double[] row = layout.mask(full.clone());
        polytope.project(row, p -> true);
        Arrays.setAll(row, p -> Double.isNaN(row[p]) ? full[p] : row[p]);
        return row;
    }

    /** Rounds one cell at a time, and lets those not yet rounded make up for it. */
    private double[] roundInTurn(double[] row) {
        BitSet rounded = new BitSet();
        for (int p : coarseToFine) {
            row[p] = layout.values(p).nearest(row[p]);
            rounded.set(p);
            if (!polytope.project(row, other -> !rounded.get(other))) {
                break;
            }
        }
        return layout.round(row);
    }

    /** Lets the reals make up for what they can, and returns whether the rounded row is then legal. */
    private boolean settle(double[] row) {
        return polytope.project(row, p -> !layout.values(p).isDiscrete())
                && IntStream.range(0, row.length).allMatch(p -> layout.isActive(p, row) != Double.isNaN(row[p]));
    }

    private GridEquations equations(BitSet active) {
        BitSet key = (BitSet) active.clone();
        key.and(constrained);
        return equations.computeIfAbsent(key, unused -> GridEquations.of(layout, constraints, key));
    }

    private static BitSet active(double[] row) {
        BitSet active = new BitSet();
        IntStream.range(0, row.length).filter(p -> !Double.isNaN(row[p])).forEach(active::set);
        return active;
    }

    private double coarseness(int p) {
        ValueSet values = layout.values(p);
        double step = (values.high() - values.low())
                / (double) Math.max(1, values.grid().count() - 1);
        return constraints.stream()
                .mapToDouble(constraint -> Math.abs(constraint.coefficients()[p]) * step)
                .reduce(0, Math::max);
    }
}
