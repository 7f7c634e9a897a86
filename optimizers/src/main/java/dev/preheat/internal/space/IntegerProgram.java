package dev.preheat.internal.space;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.optimisation.integer.NodeKey;
import org.ojalgo.type.context.NumberContext;

/**
 * Finds a feasible row of a {@link Region} near a target, as a mixed-integer linear program solved by ojAlgo. A real is
 * a share of its range, an even grid a whole number of steps, a list one binary for each value, and the parameters of
 * {@link GridEquations} move along their lattice. The distance is the sum of the shares of each range.
 */
final class IntegerProgram {
    /** ojAlgo keeps the bounds of whole variables as ints. */
    private static final double WIDEST = 1e9;

    /** Constraints are widened by this share of their terms, so that rounding in the coefficients excludes nothing. */
    private static final double SLACK = 1e-12;

    private static final double NEGLIGIBLE = 1e-7;

    private static final MathContext DIGITS = new MathContext(15);

    /** constant + Σ weight · variable. */
    private static final class Sum {
        final Map<Integer, Double> weights = new LinkedHashMap<>();
        double constant;

        Sum(double constant) {
            this.constant = constant;
        }

        Sum plus(double weight, int variable) {
            weights.merge(variable, weight, Double::sum);
            return this;
        }

        Sum plus(double factor, Sum other) {
            constant += factor * other.constant;
            other.weights.forEach((variable, weight) -> plus(factor * weight, variable));
            return this;
        }
    }

    private final ExpressionsBasedModel model = newModel();
    private final Layout layout;
    private final Region region;
    private final Map<Integer, Sum> cells = new LinkedHashMap<>();
    private final List<NodeBudget> budgets = new ArrayList<>();
    private boolean contradictory;
    private boolean narrowed;
    private boolean refuted;

    /** The target is {@code region.row()}. */
    IntegerProgram(Layout layout, List<Constraint> constraints, GridEquations equations, Region region) {
        this.layout = layout;
        this.region = region;
        for (int p : equations.parameters()) {
            cells.put(p, new Sum(0));
        }
        for (int p : region.active().stream().toArray()) {
            if (!cells.containsKey(p) && constraints.stream().anyMatch(each -> each.coefficients()[p] != 0)) {
                cells.put(p, cell(p));
            }
        }
        addLattice(equations);
        for (Constraint constraint : constraints) {
            if (!equations.solved().contains(constraint)) {
                add(constraint);
            }
        }
        cells.forEach(this::addDistance);
    }

    /** Returns the row, on the grids and feasible up to the solver's tolerance, with inactive cells NaN; or null. */
    double @Nullable [] solve(int nodes) {
        refuted = contradictory;
        if (contradictory) {
            return null;
        }
        if (model.countVariables() == 0) {
            return row(Optimisation.Result.of(Optimisation.State.OPTIMAL));
        }
        model.options.feasibility = NumberContext.of(9, 6);
        model.options.integer(strategy(nodes));
        Optimisation.Result result = minimise();
        refuted = result.getState() == Optimisation.State.INFEASIBLE
                && !narrowed
                && budgets.stream().allMatch(budget -> budget.left() > 0);
        return result.getState().isFeasible() ? row(result) : null;
    }

    /** Returns whether {@link #solve} showed that the region has no feasible row. */
    boolean isRefuted() {
        return refuted;
    }

    /** Without presolving, which refutes some feasible systems once it has fixed their variables. */
    private static ExpressionsBasedModel newModel() {
        Optimisation.Environment environment = Optimisation.newEnvironment();
        environment.clearPresolvers();
        return environment.newModel();
    }

    /** When interrupted, ojAlgo either throws or takes the unfinished branches for infeasible. */
    private Optimisation.Result minimise() {
        try {
            Optimisation.Result result = model.minimise();
            if (!Thread.currentThread().isInterrupted()) {
                return result;
            }
        } catch (RuntimeException e) {
            if (!(e.getCause() instanceof InterruptedException)) {
                throw e;
            }
        }
        throw new CancellationException("interrupted while solving the constraints");
    }

    /** One worker, since several would race and the answer would vary; no cuts, whose rounding loses solutions. */
    @SuppressWarnings("unchecked") // ojAlgo takes the comparators as generic varargs.
    private IntegerStrategy strategy(int nodes) {
        return IntegerStrategy.newConfigurable()
                .withParallelism(() -> 1)
                .withGMICutConfiguration(null)
                .withPriorityDefinitions(NodeKey.DEPTH_FIRST_SEARCH)
                .withModelStrategyFactory((simplified, strategy) -> {
                    budgets.add(new NodeBudget(simplified, strategy, nodes));
                    return budgets.get(budgets.size() - 1);
                });
    }

    private double[] row(Optimisation.Result result) {
        double[] row = region.row().clone();
        cells.forEach((p, sum) -> {
            row[p] = sum.constant;
            sum.weights.forEach((variable, weight) -> row[p] += weight * result.doubleValue((int) variable));
        });
        return layout.deactivate(layout.round(row));
    }

    private Sum cell(int p) {
        double low = region.low()[p];
        double high = region.high()[p];
        if (low == high) {
            return new Sum(low);
        }
        if (!layout.values(p).isDiscrete()) {
            return new Sum(low).plus(high - low, variable(0, 1, false));
        }
        Grid grid = layout.values(p).grid();
        if (grid instanceof Grid.Even even) {
            long at = grid.nearest(region.row()[p]);
            int steps = variable((double) (grid.nearest(low) - at), (double) (grid.nearest(high) - at), true);
            return new Sum(grid.at(at)).plus(even.step(), steps);
        }
        return oneOf(p, cell -> cell);
    }

    /** Returns a function of whichever listed value is chosen. */
    private Sum oneOf(int p, DoubleUnaryOperator function) {
        Grid grid = layout.values(p).grid();
        Sum value = new Sum(0);
        Sum chosen = new Sum(0);
        for (long index = grid.nearest(region.low()[p]); index <= grid.nearest(region.high()[p]); index++) {
            int binary = variable(0, 1, true);
            value.plus(function.applyAsDouble(grid.at(index)), binary);
            chosen.plus(1, binary);
        }
        require(1, chosen, 1);
        return value;
    }

    private void addLattice(GridEquations equations) {
        int[] parameters = equations.parameters();
        List<long[]> basis = equations.lattice().basis();
        long[] start = equations.nearest(region.row());
        double squares = 0;
        for (int i = 0; i < start.length; i++) {
            double share = (double) start[i]
                    / (1 + steps(parameters[i], layout.values(parameters[i]).high()));
            squares += Math.pow(Math.max(share, 1 - share), 2);
        }
        int first = model.countVariables();
        for (double reach : equations.lattice().reach(Math.sqrt(squares))) {
            variable(-reach, reach, true);
        }
        for (int i = 0; i < start.length; i++) {
            int p = parameters[i];
            Grid grid = layout.values(p).grid();
            Sum steps = new Sum((double) start[i]);
            for (int j = 0; j < basis.size(); j++) {
                steps.plus((double) basis.get(j)[i], first + j);
            }
            require(steps(p, region.low()[p]), steps, steps(p, region.high()[p]));
            cells.put(p, new Sum(grid.at(0)).plus(grid.step(), steps));
            if (grid instanceof Grid.Listed) {
                require(0, oneOf(p, cell -> steps(p, cell)).plus(-1, steps), 0);
            }
        }
    }

    private double steps(int p, double cell) {
        return Math.rint(GridEquations.steps(layout, p, cell));
    }

    private void add(Constraint constraint) {
        Sum excess = new Sum(-constraint.bound());
        double size = Math.abs(constraint.bound());
        for (Map.Entry<Integer, Sum> cell : cells.entrySet()) {
            int p = cell.getKey();
            excess.plus(constraint.coefficients()[p], cell.getValue());
            size += Math.abs(constraint.coefficients()[p]) * Math.max(-region.low()[p], region.high()[p]);
        }
        require(constraint.equality() ? -SLACK * size : Double.NEGATIVE_INFINITY, excess, SLACK * size);
    }

    private void addDistance(int p, Sum cell) {
        double range = layout.values(p).high() - layout.values(p).low();
        if (!cell.weights.isEmpty()) {
            int distance = variable(0, 2, false);
            model.getVariable(distance).weight(1);
            for (double sign : new double[] {-1, 1}) {
                Sum beyond = new Sum(-sign * region.row()[p]).plus(sign, cell).plus(-range, distance);
                require(Double.NEGATIVE_INFINITY, beyond, 0);
            }
        }
    }

    private int variable(double low, double high, boolean whole) {
        narrowed |= Math.max(-low, high) > WIDEST;
        model.addVariable()
                .lower(Math.max(-WIDEST, low))
                .upper(Math.min(WIDEST, high))
                .integer(whole);
        return model.countVariables() - 1;
    }

    /** The solver's tolerances are absolute, so each row is scaled by the power of ten that suits them. */
    private void require(double low, Sum sum, double high) {
        sum.weights.values().removeIf(weight -> weight == 0);
        if (sum.weights.isEmpty()) {
            contradictory |= sum.constant < low || sum.constant > high;
            return;
        }
        double logs = sum.weights.values().stream()
                .mapToDouble(weight -> StrictMath.log10(Math.abs(weight)))
                .sum();
        int shift = (int) -Math.round(logs / sum.weights.size());
        Expression expression = model.addExpression();
        sum.weights.forEach((variable, weight) -> expression.set(model.getVariable(variable), decimal(weight, shift)));
        expression.upper(limit(high - sum.constant, shift));
        if (Double.isFinite(low)) {
            expression.lower(limit(low - sum.constant, shift));
        }
    }

    /** A limit that is zero but for the slack is given as zero, well within the solver's own tolerance. */
    private static BigDecimal limit(double number, int shift) {
        BigDecimal limit = decimal(number, shift);
        return Math.abs(limit.doubleValue()) < NEGLIGIBLE ? BigDecimal.ZERO : limit;
    }

    private static BigDecimal decimal(double number, int shift) {
        return new BigDecimal(number, DIGITS).movePointRight(shift).stripTrailingZeros();
    }
}
