package dev.preheat.internal.space;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Lists every feasible row of a discrete space that has few: because it is small, or because of its constraints. */
final class Listing {
    /** Spaces of up to this many combinations are listed, so that searching them is exact. */
    private static final int SMALL = 20_000;

    /** A larger space is listed if so few of its rows are feasible, and they are found within so many steps. */
    private static final int FEW_ROWS = 2_000;

    private static final int FEW_STEPS = 50_000;

    private final Layout layout;
    private final List<Constraint> constraints;
    private final boolean small;
    private final List<double[]> rows = new ArrayList<>();
    private final double[] row;

    /** For each constraint, the least and the most that the parameters before p can add to it. */
    private final double[][] least;

    private final double[][] most;
    private int steps;

    private Listing(Layout layout, List<Constraint> constraints, boolean small) {
        this.layout = layout;
        this.constraints = constraints;
        this.small = small;
        row = new double[layout.parameters().size()];
        least = new double[constraints.size()][row.length + 1];
        most = new double[constraints.size()][row.length + 1];
        for (int c = 0; c < constraints.size(); c++) {
            for (int p = 0; p < row.length; p++) {
                double atLow =
                        constraints.get(c).coefficients()[p] * layout.values(p).low();
                double atHigh =
                        constraints.get(c).coefficients()[p] * layout.values(p).high();
                double inactive = isConditional(p) ? 0 : atLow;
                least[c][p + 1] = least[c][p] + Math.min(inactive, Math.min(atLow, atHigh));
                most[c][p + 1] = most[c][p] + Math.max(inactive, Math.max(atLow, atHigh));
            }
        }
    }

    /** Returns the rows, the first parameter varying fastest, unless there are too many. Some may repeat. */
    static Optional<List<double[]>> of(Layout layout, List<Constraint> constraints) {
        int count = layout.parameters().size();
        if (!IntStream.range(0, count).allMatch(p -> layout.values(p).isDiscrete())) {
            return Optional.empty();
        }
        double combinations = IntStream.range(0, count)
                .mapToDouble(p -> (double) layout.values(p).grid().count())
                .reduce(1, (a, b) -> a * b);
        if (combinations > SMALL && constraints.isEmpty()) {
            return Optional.empty();
        }
        Listing listing = new Listing(layout, constraints, combinations <= SMALL);
        double[] none = new double[constraints.size()];
        return listing.fill(count - 1, none, none) ? Optional.of(listing.rows) : Optional.empty();
    }

    /**
     * Tries the values of parameter p and those before it, and returns false on giving up. The parameters after p add
     * between {@code below} and {@code above} to each constraint: two numbers, since some may turn out inactive.
     */
    private boolean fill(int p, double[] below, double[] above) {
        if (p < 0) {
            double[] complete = layout.deactivate(row.clone());
            if (constraints.stream().allMatch(constraint -> constraint.holds(complete))) {
                rows.add(complete);
            }
            return small || rows.size() <= FEW_ROWS;
        }
        Grid grid = layout.values(p).grid();
        long from = 0;
        long to = grid.count() - 1;
        for (int c = 0; c < below.length && !isConditional(p); c++) {
            Constraint constraint = constraints.get(c);
            double coefficient = constraint.coefficients()[p];
            if (coefficient != 0) {
                double top = (constraint.bound() - below[c] - least[c][p]) / coefficient;
                double bottom = constraint.equality()
                        ? (constraint.bound() - above[c] - most[c][p]) / coefficient
                        : Double.NEGATIVE_INFINITY * coefficient;
                from = Math.max(from, grid.nearest(coefficient > 0 ? bottom : top));
                to = Math.min(to, grid.nearest(coefficient > 0 ? top : bottom));
            }
        }
        double[] nextBelow = new double[below.length];
        double[] nextAbove = new double[below.length];
        for (long index = from; index <= to; index++) {
            row[p] = grid.at(index);
            for (int c = 0; c < below.length; c++) {
                double term = constraints.get(c).coefficients()[p] * row[p];
                nextBelow[c] = below[c] + (isConditional(p) ? Math.min(0, term) : term);
                nextAbove[c] = above[c] + (isConditional(p) ? Math.max(0, term) : term);
            }
            if ((++steps > FEW_STEPS && !small) || !fill(p - 1, nextBelow, nextAbove)) {
                return false;
            }
        }
        return true;
    }

    private boolean isConditional(int p) {
        return !layout.parameters().get(p).conditions().isEmpty();
    }
}
