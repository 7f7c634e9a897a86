package dev.preheat.internal.space;

import dev.preheat.Parameter;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The values that one parameter can take, and how each is held in a row. This is the one place that tells the kinds of
 * parameter apart.
 *
 * <p>A <em>value</em> is what a user sees in a point. Its <em>cell</em> is a double: the number itself, or the position
 * of a label in its list. The cells that may be suggested are the {@link Grid}. A result may have been measured at
 * other numbers, off the grid or out of bounds, and keeps them.
 */
public final class ValueSet implements Serializable {
    private static final long serialVersionUID = 1;

    /** A number this close to a grid point, relative to its size, differs only by rounding: 0.1 + 0.2 is 0.3. */
    private static final double ROUNDING = 1e-14;

    private final Parameter parameter;
    private final boolean labelled;
    private final boolean whole;
    private final @Nullable Grid grid;

    private ValueSet(Parameter parameter) {
        this.parameter = parameter;
        labelled = parameter.type() == Parameter.Type.CHOICE;
        whole = parameter.type() != Parameter.Type.REAL;
        if (parameter.isOrdinal() && !labelled) {
            grid = new Grid.Listed(parameter.values().stream()
                    .mapToDouble(value -> ((Number) value).doubleValue())
                    .toArray());
        } else if (whole || parameter.step().isPresent() || parameter.isFixed()) {
            grid = new Grid.Even(
                    parameter.min(), parameter.max(), parameter.step().orElse(1));
        } else {
            grid = null;
        }
    }

    public static ValueSet of(Parameter parameter) {
        return new ValueSet(parameter);
    }

    public Parameter parameter() {
        return parameter;
    }

    /** Returns whether the cells are the values themselves, so that they can be added up in a constraint. */
    public boolean isNumeric() {
        return !labelled;
    }

    /** Returns whether neighbouring cells are more alike than distant ones, as for all but a choice. */
    public boolean isOrdered() {
        return !labelled || parameter.isOrdinal();
    }

    /** Returns whether every cell on the grid is a whole number. */
    public boolean isWhole() {
        return whole;
    }

    /** Returns whether finitely many values may be suggested. */
    public boolean isDiscrete() {
        return grid != null;
    }

    /** Returns the cells that may be suggested, of a discrete parameter. */
    public Grid grid() {
        if (grid == null) {
            throw new IllegalStateException("\"" + parameter.name() + "\" is continuous");
        }
        return grid;
    }

    /** Returns the least cell that may be suggested. */
    public double low() {
        return parameter.min();
    }

    /** Returns the greatest cell that may be suggested, which is below the bound if the steps do not end there. */
    public double high() {
        return grid == null ? parameter.max() : grid.at(grid.count() - 1);
    }

    /** Returns the nearest cell that may be suggested, on the parameter's scale. NaN stays NaN. */
    public double nearest(double cell) {
        if (grid == null || Double.isNaN(cell)) {
            return Math.max(parameter.min(), Math.min(parameter.max(), cell));
        }
        long index = grid.nearest(cell);
        double found = grid.at(index);
        if (parameter.isLog() && grid instanceof Grid.Listed && cell > found && index + 1 < grid.count()) {
            double above = grid.at(index + 1);
            return cell / found > above / cell ? above : found;
        }
        return found;
    }

    /** Returns whether a cell may be suggested. */
    public boolean contains(double cell) {
        return nearest(cell) == cell;
    }

    /** Returns the grid's cell if a number differs from it only by rounding, and otherwise the number. */
    public double tidy(double number) {
        if (grid == null || whole) {
            return number;
        }
        double nearest = nearest(number);
        double size = grid instanceof Grid.Even ? Math.max(Math.abs(low()), Math.abs(nearest)) : Math.abs(nearest);
        return Math.abs(number - nearest) <= ROUNDING * size ? nearest : number;
    }

    /** Returns the cell of a value, or NaN if it is a label that is not listed or a number that is not one. */
    public double cellOrNaN(Object value) {
        if (labelled) {
            int index = parameter.indexOf(value);
            return index < 0 ? Double.NaN : index;
        }
        return value instanceof Number number ? tidy(number.doubleValue()) : Double.NaN;
    }

    /**
     * Returns the cell of a value, which may be off the grid or out of bounds.
     *
     * @throws IllegalArgumentException if no point can have the value
     */
    public double cell(Object value) {
        double cell = cellOrNaN(value);
        Optional<String> wanted = unmet(cell);
        if (wanted.isPresent()) {
            String shown = value instanceof String ? "\"" + value + "\"" : Values.text(value);
            throw new IllegalArgumentException(
                    "\"" + parameter.name() + "\" is " + shown + "; expected " + wanted.get());
        }
        return cell;
    }

    /** Returns what a cell should have been, as in "expected …", unless a point can have it. */
    public Optional<String> unmet(double cell) {
        if (labelled) {
            return contains(cell) ? Optional.empty() : Optional.of("one of " + parameter.values());
        }
        if (Double.isNaN(cell)) {
            return Optional.of("a number");
        }
        if (whole && cell != Math.rint(cell)) {
            return Optional.of("a whole number");
        }
        return parameter.isLog() && cell <= 0
                ? Optional.of("a number above zero, since its scale is logarithmic")
                : Optional.empty();
    }

    /** Returns whether the models can place a past result's cell, which need not be whole or within the bounds. */
    public boolean canModel(double cell) {
        return labelled ? contains(cell) : Double.isFinite(cell) && (cell > 0 || !parameter.isLog());
    }

    /** Returns the value of a cell: as it was listed, or else a Long or a Double by the parameter's type. */
    public Object value(double cell) {
        if (labelled || (parameter.isOrdinal() && contains(cell))) {
            return parameter.values().get((int) grid().nearest(cell));
        }
        if (whole && cell == Math.rint(cell)) {
            return (long) cell;
        }
        return cell;
    }
}
