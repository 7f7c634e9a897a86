package dev.preheat.studies.internal;

import dev.preheat.Assessment;
import dev.preheat.Distribution;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.internal.space.ValueSet;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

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
        return taken.test(point) ? point : shorten(point, space, space::contains, taken);
    }

    /**
     * Shortens a recommended setting, which lacks the context and the random inputs. A setting often lies close to a
     * limit, so it keeps enough digits that its margin changes by less than a tenth.
     */
    static Assessment shorten(Assessment best, Point context, Space space, Outcomes outcomes, Optimizer optimizer) {
        Map<String, Object> rest = new LinkedHashMap<>(context.asMap());
        for (Parameter parameter : space.parameters()) {
            if (parameter.role() == Role.ENVIRONMENT) {
                rest.put(
                        parameter.name(),
                        parameter.values().isEmpty()
                                ? parameter.min()
                                : parameter.values().get(0));
            }
        }
        UnaryOperator<Point> whole = setting -> {
            Map<String, Object> values = new LinkedHashMap<>(rest);
            values.putAll(setting.asMap());
            return Point.of(values);
        };
        Predicate<Point> erodesMargin = setting -> outcomes.limits().stream()
                .filter(limit -> best.outcomes().containsKey(limit.outcome()))
                .anyMatch(limit -> {
                    List<Prediction> both = optimizer.predict(
                            limit.outcome(), List.of(whole.apply(best.point()), whole.apply(setting)));
                    double mean = Objects.requireNonNull(best.outcomes().get(limit.outcome()))
                            .mean();
                    return Math.abs(both.get(1).mean() - both.get(0).mean()) > Math.abs(limit.bound() - mean) / 10;
                });
        Point shortened = shorten(best.point(), space, setting -> space.contains(whole.apply(setting)), erodesMargin);
        return new Assessment(shortened, best.outcomes(), best.feasible());
    }

    private static Point shorten(Point point, Space space, Predicate<Point> allowed, Predicate<Point> refused) {
        if (!space.candidates().isEmpty()) {
            return point;
        }
        for (int digits = DIGITS; digits <= MOST_DIGITS; digits++) {
            Optional<Point> found = rounded(point, space, digits, allowed);
            if (found.isPresent() && (found.get().equals(point) || !refused.test(found.get()))) {
                return found.get();
            }
        }
        return point;
    }

    private static Optional<Point> rounded(Point point, Space space, int digits, Predicate<Point> allowed) {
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
        if (reals.isEmpty() || allowed.test(plain)) {
            return Optional.of(plain);
        }
        for (int nudge = 1; nudge <= FURTHEST_NUDGE; nudge = nudge > 0 ? -nudge : 1 - nudge) {
            for (Map.Entry<String, BigDecimal> real : reals.entrySet()) {
                BigDecimal moved = real.getValue()
                        .add(BigDecimal.valueOf(nudge, real.getValue().scale()));
                Point nudged = plain.with(real.getKey(), moved.doubleValue());
                if (isIn(allowed, nudged)) {
                    return Optional.of(nudged);
                }
            }
        }
        return Optional.empty();
    }

    private static boolean isIn(Predicate<Point> allowed, Point point) {
        try {
            return allowed.test(point);
        } catch (IllegalArgumentException offItsScale) {
            return false;
        }
    }

    /** A step, a list of values or recorded samples already say which numbers may be suggested. */
    private static boolean isContinuous(Parameter parameter) {
        return !ValueSet.of(parameter).isDiscrete()
                && !(parameter.distribution().orElse(null) instanceof Distribution.Samples);
    }

    private static int decimals(Parameter parameter, double value, int digits) {
        double span = parameter.max() - parameter.min();
        double reach = parameter.isLog() ? Math.min(span, value) : span;
        return digits - (int) Math.floor(Math.log10(reach));
    }
}
