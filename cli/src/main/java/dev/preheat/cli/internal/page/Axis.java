package dev.preheat.cli.internal.page;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A range of values laid along one side of a {@link Plot}.
 *
 * @param min the value at its start
 * @param max the value at its end, which is above the minimum
 * @param scale how values are spaced and marked
 */
public record Axis(double min, double max, Scale scale) {
    /** The share of the data's range left free at each end. */
    private static final double MARGIN = 0.05;

    /** How values are spaced and marked. */
    public enum Scale {
        LINEAR,
        /** Linear, with ticks at whole numbers only. */
        WHOLE,
        LOG
    }

    /** Returns an axis with room for the values that it can show, even if there is only one or none. */
    public static Axis around(DoubleStream values, Scale scale) {
        boolean log = scale == Scale.LOG;
        DoubleSummaryStatistics range =
                values.map(v -> log ? Math.log(v) : v).filter(Double::isFinite).summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double high = range.getCount() == 0 ? 1 : range.getMax();
        double margin = MARGIN * (high - low);
        if (margin <= 64 * Math.ulp(high)) {
            margin = log || high == 0 ? 1 : MARGIN * Math.abs(high);
        }
        return log
                ? new Axis(Math.exp(low - margin), Math.exp(high + margin), scale)
                : new Axis(low - margin, high + margin, scale);
    }

    /** Returns the value that lies a share of the way along. */
    public double at(double share) {
        double value = scale == Scale.LOG ? min * Math.pow(max / min, share) : min + share * (max - min);
        return share >= 1 ? max : Math.min(max, value);
    }

    /** Returns how far along a value lies: 0 to 1 if it is within the range, and not far outside that otherwise. */
    public double share(double value) {
        double share = scale == Scale.LOG
                ? Math.log(Math.max(value, 0) / min) / Math.log(max / min)
                : (value - min) / (max - min);
        return Math.max(-100, Math.min(100, share));
    }

    /** Returns round values within the range, at most about that many gaps apart from first to last. */
    List<BigDecimal> ticks(int gaps) {
        List<BigDecimal> ticks = new ArrayList<>();
        if (scale == Scale.LOG) {
            int first = (int) Math.ceil(Math.log10(min) - 1e-9);
            int last = (int) Math.floor(Math.log10(max) + 1e-9);
            int stride = Math.max(1, (last - first + gaps - 1) / gaps);
            for (int power = first; power <= last; power += stride) {
                ticks.add(BigDecimal.ONE.scaleByPowerOfTen(power));
            }
            if (ticks.size() >= 2) {
                return ticks;
            }
            ticks.clear();
            // Evenly spaced numbers would crowd at the top of a wide range.
            for (int power = first - 1; power <= last; power++) {
                for (int digit : new int[] {1, 2, 5}) {
                    BigDecimal tick = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
                    if (tick.doubleValue() >= min && tick.doubleValue() <= max) {
                        ticks.add(tick);
                    }
                }
            }
            if (ticks.size() >= 2) {
                return ticks;
            }
            ticks.clear();
        }
        BigDecimal step = roundStep(Math.max((max - min) / gaps, scale == Scale.WHOLE ? 1 : Double.MIN_NORMAL));
        BigDecimal tick =
                BigDecimal.valueOf(min).divide(step, 0, RoundingMode.CEILING).multiply(step);
        for (; tick.compareTo(BigDecimal.valueOf(max)) <= 0; tick = tick.add(step)) {
            ticks.add(tick);
        }
        return ticks;
    }

    /** Returns 1, 2 or 5 times a power of ten: the first that is not much below the rough step. */
    private static BigDecimal roundStep(double rough) {
        int power = (int) Math.floor(Math.log10(rough));
        double leading = rough / Math.pow(10, power);
        int digit = leading <= 1.2 ? 1 : leading <= 2.4 ? 2 : leading <= 6 ? 5 : 10;
        return BigDecimal.valueOf(digit).scaleByPowerOfTen(power).stripTrailingZeros();
    }
}
