package dev.preheat.studies.internal;

import dev.preheat.Distribution;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Shortens the reals of a suggestion before it is stored, so that a person can type what is printed and it is exactly
 * the trial. More digits stay wherever fewer would break a bound or a constraint, or repeat another trial.
 */
final class Rounding {
    /** Steps of 10⁻⁵ of a range are far finer than a model resolves from the trials that anyone can afford. */
    private static final int DIGITS = 5;

    /** Beyond this, little would be gained over the 17 digits of a double. */
    private static final int MOST_DIGITS = 10;

    /** How many steps one value may move to restore an equality: enough for ten others with steps ten times its own. */
    private static final int FURTHEST_NUDGE = 50;

    private Rounding() {}

    /** Returns a short point of the space that is close to {@code point} and not {@code taken}, or else that point. */
    static Point shorten(Point point, Space space, Predicate<Point> taken) {
        if (!space.candidates().isEmpty() || taken.test(point)) {
            return point;
        }
        for (int digits = DIGITS; digits <= MOST_DIGITS; digits++) {
            Optional<Point> found = rounded(point, space, digits).filter(taken.negate());
            if (found.isPresent()) {
                return found.get();
            }
        }
        return point;
    }

    private static Optional<Point> rounded(Point point, Space space, int digits) {
        Map<String, BigDecimal> reals = new LinkedHashMap<>();
        Map<String, Object> values = new LinkedHashMap<>(point.asMap());
        for (Parameter parameter : space.parameters()) {
            if (isContinuous(parameter) && values.get(parameter.name()) instanceof Double value) {
                // A bound is the user's own number.
                if (value > parameter.min() && value < parameter.max()) {
                    BigDecimal real = BigDecimal.valueOf(value)
                            .setScale(decimals(parameter, value, digits), RoundingMode.HALF_EVEN);
                    reals.put(parameter.name(), real);
                    values.put(parameter.name(), real.doubleValue());
                }
            }
        }
        Point plain = Point.of(values);
        if (reals.isEmpty() || space.contains(plain)) {
            return Optional.of(plain);
        }
        for (int nudge = 1; nudge <= FURTHEST_NUDGE; nudge = nudge > 0 ? -nudge : 1 - nudge) {
            for (Map.Entry<String, BigDecimal> real : reals.entrySet()) {
                BigDecimal moved = real.getValue()
                        .add(BigDecimal.valueOf(nudge, real.getValue().scale()));
                Point nudged = plain.with(real.getKey(), moved.doubleValue());
                if (isIn(space, nudged)) {
                    return Optional.of(nudged);
                }
            }
        }
        return Optional.empty();
    }

    private static boolean isIn(Space space, Point point) {
        try {
            return space.contains(point);
        } catch (IllegalArgumentException offItsScale) {
            return false;
        }
    }

    /** A step, a list of values or recorded samples already say which numbers may be suggested. */
    private static boolean isContinuous(Parameter parameter) {
        return parameter.type() == Parameter.Type.REAL
                && !parameter.isOrdinal()
                && parameter.step().isEmpty()
                && !(parameter.distribution().orElse(null) instanceof Distribution.Samples);
    }

    private static int decimals(Parameter parameter, double value, int digits) {
        double span = parameter.max() - parameter.min();
        double reach = parameter.isLog() ? Math.min(span, value) : span;
        return digits - (int) Math.floor(Math.log10(reach));
    }
}
