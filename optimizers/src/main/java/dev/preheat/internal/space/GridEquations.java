package dev.preheat.internal.space;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equalities that involve only discrete parameters, solved exactly. A list of numbers counts as the coarsest even grid that holds them all, so a solution may fall between its values.
 *
 * @param parameters the parameter behind each of the lattice's coordinates, which count steps from its least value
 * @param solved the equalities that hold at every point of the lattice
 */
record GridEquations(Layout layout, int[] parameters, List<Constraint> solved, Lattice lattice) {
    /** Reduction takes about the fourth power of this in operations. */
    private static final int MOST_PARAMETERS = 64;

    /** Multiplying by up to this clears the fractions that people write, such as a/3 + b/7. */
    private static final int MOST_DENOMINATOR = 360;

    /** A number is a short decimal if, rounded to drop the errors of arithmetic, it ends in four zeros. */
    private static final MathContext ROUNDED = new MathContext(15);

    private static final int SHORT = 11;

    /** Solves those of the constraints that it can, with the parameters outside {@code active} counting as zero. */
    static GridEquations of(Layout layout, List<Constraint> constraints, BitSet active) {
        List<Constraint> solved = new ArrayList<>();
        List<long[]> equations = new ArrayList<>();
        try {
            for (Constraint constraint : constraints) {
                long[] equation = constraint.equality() ? inSteps(layout, constraint, active) : null;
                if (equation != null) {
                    solved.add(constraint);
                    equations.add(equation);
                }
            }
            int[] parameters = active.stream()
                    .filter(p -> equations.stream().anyMatch(equation -> equation[p] != 0))
                    .toArray();
            if (parameters.length > MOST_PARAMETERS) {
                return none(layout);
            }
            equations.replaceAll(
                    equation -> IntStream.concat(Arrays.stream(parameters), IntStream.of(equation.length - 1))
                            .mapToLong(p -> equation[p])
                            .toArray());
            double[] ranges = Arrays.stream(parameters)
                    .mapToDouble(p -> 1 + steps(layout, p, layout.values(p).high()))
                    .toArray();
            return new GridEquations(layout, parameters, solved, new Lattice(equations, ranges));
        } catch (ArithmeticException tooLarge) {
            // The equalities then reach the solver as they were written.
            return none(layout);
        }
    }

    private static GridEquations none(Layout layout) {
        return new GridEquations(layout, new int[0], List.of(), new Lattice(List.of(), new double[0]));
    }

    /** Returns the lattice's point near a row. It may be out of bounds. */
    long[] nearest(double[] row) {
        return lattice.nearest(Arrays.stream(parameters)
                .mapToDouble(p -> steps(layout, p, row[p]))
                .toArray());
    }

    /** Writes a point of the lattice into a row, and returns whether it is on the grids. */
    boolean write(long[] point, double[] row) {
        for (int i = 0; i < point.length; i++) {
            int p = parameters[i];
            ValueSet values = layout.values(p);
            row[p] = values.nearest(values.low() + (double) point[i] * step(layout, p));
            if (Math.round(steps(layout, p, row[p])) != point[i]) {
                return false;
            }
        }
        return true;
    }

    /** Returns how many steps a cell lies above its parameter's least value. */
    static double steps(Layout layout, int p, double cell) {
        return (cell - layout.values(p).low()) / step(layout, p);
    }

    /** Returns a step that leads to all of a parameter's values, or NaN if there is none. */
    static double step(Layout layout, int p) {
        return layout.values(p).isDiscrete() ? layout.values(p).grid().step() : Double.NaN;
    }

    /** Returns a whole weight for each parameter's step, then the total; null if the equality has no such form. */
    private static long @Nullable [] inSteps(Layout layout, Constraint constraint, BitSet active) {
        int count = layout.parameters().size();
        // The weights, the bound, and each parameter's term at its least value.
        double[] terms = new double[2 * count + 1];
        terms[count] = constraint.bound();
        for (int p : active.stream().toArray()) {
            double coefficient = constraint.coefficients()[p];
            if (coefficient != 0) {
                terms[p] = layout.parameters().get(p).isFixed() ? 0 : coefficient * step(layout, p);
                terms[count + 1 + p] = coefficient * layout.values(p).low();
            }
        }
        for (int multiple = 1;
                multiple <= MOST_DENOMINATOR && Arrays.stream(terms).allMatch(Double::isFinite);
                multiple++) {
            double factor = multiple;
            List<BigDecimal> decimals = Arrays.stream(terms)
                    .mapToObj(term -> decimal(factor * term))
                    .takeWhile(Objects::nonNull)
                    .toList();
            if (decimals.size() == terms.length) {
                List<BigDecimal> equation = new ArrayList<>(decimals.subList(0, count));
                equation.add(decimals.stream().skip(count + 1).reduce(decimals.get(count), BigDecimal::subtract));
                int places = equation.stream().mapToInt(BigDecimal::scale).reduce(0, Math::max);
                return equation.stream()
                        .mapToLong(term -> term.movePointRight(places).longValueExact())
                        .toArray();
            }
        }
        return null;
    }

    private static @Nullable BigDecimal decimal(double number) {
        if (number == Math.rint(number) && Math.abs(number) < 1e14) {
            return BigDecimal.valueOf((long) number);
        }
        BigDecimal rounded = new BigDecimal(number, ROUNDED).stripTrailingZeros();
        return rounded.precision() <= SHORT ? rounded : null;
    }
}
