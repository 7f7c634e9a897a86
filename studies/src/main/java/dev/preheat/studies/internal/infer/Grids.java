package dev.preheat.studies.internal.infer;

import dev.preheat.Parameter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Recognizes values that were tried on a grid: powers of two, equal steps, or a short list that spans decades. */
final class Grids {
    /** Sums such as 0.1 + 0.2 are off in their sixteenth digit. */
    private static final MathContext TIDY = new MathContext(12);

    /** Any rounded numbers lie on some fine grid. It was meant only if they fill a good share of it. */
    private static final int MOST_LEVELS_PER_VALUE = 4;

    private static final int MOST_LEVELS = 200;
    private static final int LONGEST_LIST = 12;

    /** A grid search tries each of its values at least so often. */
    private static final int REPEATS = 3;

    private Grids() {}

    /**
     * Returns a range narrowed to its grid, or as it is.
     *
     * @param values sorted, different and at least two
     * @param tried how many rows have one of them
     */
    static Parameter narrow(Parameter range, double[] values, long tried) {
        if (values.length > 2 * MOST_LEVELS) {
            return range;
        }
        List<BigDecimal> exact =
                Arrays.stream(values).mapToObj(Grids::tidy).distinct().toList();
        boolean whole = range.type() == Parameter.Type.INTEGER;
        int count = exact.size();
        if (arePowersOfTwo(values)) {
            List<Double> powers = new ArrayList<>();
            for (double power = values[0]; power <= values[values.length - 1]; power *= 2) {
                powers.add(power);
            }
            return ordinal(range.name(), powers, whole);
        } else if (count < 3) {
            return range;
        }
        BigDecimal low = exact.get(0);
        BigDecimal high = exact.get(count - 1);
        // Three levels are a design's low, middle and high, and the best may lie between them.
        BigDecimal step = count > 3
                ? gcd(exact.stream().map(value -> value.subtract(low)).toList())
                : BigDecimal.ONE.scaleByPowerOfTen(-finestPlace(exact));
        double levels = high.subtract(low).doubleValue() / step.doubleValue() + 1;
        if (levels <= Math.min(MOST_LEVELS, MOST_LEVELS_PER_VALUE * count) && (tried > count || count > 4)) {
            if (whole && step.doubleValue() == 1) {
                return range;
            }
            Parameter bounded = whole ? range : Parameter.real(range.name(), low.doubleValue(), high.doubleValue());
            return (range.isLog() ? bounded.log() : bounded).step(step.doubleValue());
        } else if (range.isLog() && count <= LONGEST_LIST && tried >= (long) REPEATS * count && areRound(values)) {
            return ordinal(
                    range.name(), exact.stream().map(BigDecimal::doubleValue).toList(), whole);
        }
        return range;
    }

    /** Returns whether a person could have picked these: one digit each, all ending in 0 or 5, or powers of two. */
    static boolean areRound(double[] values) {
        if (values.length > MOST_LEVELS) {
            return false;
        }
        List<BigDecimal> exact = Arrays.stream(values).mapToObj(Grids::tidy).toList();
        int place = Math.max(0, finestPlace(exact));
        return exact.stream().allMatch(value -> value.precision() == 1)
                || exact.stream()
                        .allMatch(value -> value.movePointRight(place)
                                        .toBigInteger()
                                        .mod(BigInteger.valueOf(5))
                                        .signum()
                                == 0)
                || arePowersOfTwo(values);
    }

    /** Returns the number of significant digits. */
    static int digits(double value) {
        return tidy(value).precision();
    }

    /** Returns the largest number of which all are whole multiples. */
    static BigDecimal gcd(List<BigDecimal> numbers) {
        int place = finestPlace(numbers);
        BigInteger divisor = numbers.stream()
                .map(number -> number.scaleByPowerOfTen(place).toBigInteger())
                .reduce(BigInteger.ZERO, BigInteger::gcd);
        return new BigDecimal(divisor, place);
    }

    static BigDecimal tidy(double value) {
        BigDecimal decimal = BigDecimal.valueOf(value);
        return (value == Math.rint(value) ? decimal : decimal.round(TIDY)).stripTrailingZeros();
    }

    /** 1, 2, 4 and 0.25, 0.5, 1 are as likely to come from equal steps. */
    private static boolean arePowersOfTwo(double[] values) {
        double low = values[0];
        return Arrays.stream(values).allMatch(value -> value == Math.scalb(1.0, Math.getExponent(value)))
                && (low >= 16 || (values.length > 2 && (low >= 4 || values[values.length - 1] >= 8 * low)));
    }

    /** Returns the most decimals that any number needs, which is negative if all are multiples of ten. */
    private static int finestPlace(List<BigDecimal> numbers) {
        return numbers.stream()
                .filter(number -> number.signum() != 0)
                .mapToInt(number -> number.stripTrailingZeros().scale())
                .max()
                .orElse(0);
    }

    private static Parameter ordinal(String name, List<Double> values, boolean whole) {
        return Parameter.ordinal(
                        name, whole ? values.stream().map(Double::longValue).toList() : values)
                .log();
    }
}
