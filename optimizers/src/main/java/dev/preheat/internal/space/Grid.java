package dev.preheat.internal.space;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;

/** Finitely many numbers in ascending order, at least one. */
public sealed interface Grid extends Serializable {
    long count();

    /** Returns the number at a position, counted from zero. */
    double at(long index);

    /** Returns the position of the number nearest to {@code x}. */
    long nearest(double x);

    /** Returns the greatest step whose multiples lead from the first number to all others; NaN if they are too many. */
    double step();

    /** The numbers min + i · step up to max, worked out in decimal: three steps of 0.1 are 0.3. */
    final class Even implements Grid {
        private static final long serialVersionUID = 1;

        /** A last step that misses the bound by this share of a step ends on it, as three steps of 1/3 do on 1. */
        private static final double SLACK = 1e-9;

        /** The greatest power of ten that a double holds exactly. */
        private static final int EXACT_DECIMALS = 22;

        private final double min;
        private final double step;
        private final long count;
        private final double last;

        /** The number at i is (first + i · stride) / divisor, all exact; the divisor is 0 where they would not be. */
        private final long first;

        private final long stride;
        private final double divisor;

        Even(double min, double max, double step) {
            this.min = min;
            this.step = step;
            BigDecimal from = BigDecimal.valueOf(min).stripTrailingZeros();
            BigDecimal by = BigDecimal.valueOf(step).stripTrailingZeros();
            count = 1
                    + BigDecimal.valueOf(max)
                            .subtract(from)
                            .add(BigDecimal.valueOf(SLACK * step))
                            .divideToIntegralValue(by)
                            .longValueExact();
            int decimals = Math.max(0, Math.max(from.scale(), by.scale()));
            double power = BigDecimal.ONE.movePointRight(decimals).doubleValue();
            boolean exact = decimals <= EXACT_DECIMALS && Math.max(Math.max(-min, max), step) * power < 0x1p53;
            first = exact ? from.movePointRight(decimals).longValueExact() : 0;
            stride = exact ? by.movePointRight(decimals).longValueExact() : 0;
            divisor = exact ? power : 0;
            double end = compute(count - 1);
            last = max - end <= SLACK * step ? max : end;
        }

        @Override
        public double step() {
            return step;
        }

        @Override
        public long count() {
            return count;
        }

        @Override
        public double at(long index) {
            return index == count - 1 ? last : compute(index);
        }

        @Override
        public long nearest(double x) {
            return Math.max(0, Math.min(count - 1, (long) Math.rint((x - min) / step)));
        }

        private double compute(long index) {
            if (divisor > 0) {
                return (double) (first + index * stride) / divisor;
            }
            return BigDecimal.valueOf(step)
                    .multiply(BigDecimal.valueOf(index))
                    .add(BigDecimal.valueOf(min))
                    .doubleValue();
        }
    }

    /** Numbers at any distances from each other. */
    record Listed(double[] numbers, double step) implements Grid {
        private static final double MOST_STEPS = 1e6;

        Listed(double[] numbers) {
            this(numbers, commonStep(numbers));
        }

        /** Euclid's algorithm, in decimal. */
        private static double commonStep(double[] numbers) {
            BigDecimal divisor = BigDecimal.ZERO;
            for (double number : numbers) {
                BigDecimal rest = BigDecimal.valueOf(number).subtract(BigDecimal.valueOf(numbers[0]));
                while (rest.signum() != 0) {
                    BigDecimal next = divisor.remainder(rest);
                    divisor = rest;
                    rest = next;
                }
            }
            double step = divisor.signum() == 0 ? 1 : divisor.doubleValue();
            return numbers[numbers.length - 1] - numbers[0] <= MOST_STEPS * step ? step : Double.NaN;
        }

        @Override
        public long count() {
            return numbers.length;
        }

        @Override
        public double at(long index) {
            return numbers[(int) index];
        }

        @Override
        public long nearest(double x) {
            int found = Arrays.binarySearch(numbers, x);
            int above = Math.min(numbers.length - 1, found < 0 ? -found - 1 : found);
            return above > 0 && x - numbers[above - 1] <= numbers[above] - x ? above - 1 : above;
        }
    }
}
