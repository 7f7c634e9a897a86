package dev.preheat.cli.internal.report;

import dev.preheat.Distribution;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.cli.internal.page.Axis;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.internal.space.ValueSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The values at which a parameter is shown. */
final class Sweeps {
    private static final int STEPS = 40;

    private Sweeps() {}

    /** Returns the range of a numeric parameter that is not fixed. */
    static Axis axis(Parameter parameter) {
        Axis.Scale linear = ValueSet.of(parameter).isWhole() ? Axis.Scale.WHOLE : Axis.Scale.LINEAR;
        return new Axis(parameter.min(), parameter.max(), parameter.isLog() ? Axis.Scale.LOG : linear);
    }

    /** Returns all the listed values, or evenly spaced ones from a number's lower bound to its upper. */
    static List<Object> values(Parameter parameter) {
        return !parameter.values().isEmpty()
                ? parameter.values()
                : IntStream.rangeClosed(0, STEPS)
                        .mapToObj(step -> legal(parameter, axis(parameter).at((double) step / STEPS)))
                        .distinct()
                        .toList();
    }

    static Object highest(Parameter parameter) {
        ValueSet values = ValueSet.of(parameter);
        return values.value(values.high());
    }

    /** Returns the parameters that one setting can differ from another in. */
    static List<Parameter> varying(List<Parameter> parameters) {
        return parameters.stream().filter(p -> !p.isFixed() && !p.isFidelity()).toList();
    }

    static double[] numbers(List<Object> values) {
        return values.stream().mapToDouble(v -> ((Number) v).doubleValue()).toArray();
    }

    /** Returns a value for each parameter: its distribution's mean, the middle of its range, or its first choice. */
    static Point typical(List<Parameter> parameters) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (Parameter parameter : parameters) {
            values.put(
                    parameter.name(),
                    isNumeric(parameter)
                            ? legal(parameter, centre(parameter))
                            : parameter.values().get(0));
        }
        return Point.of(values);
    }

    /** Returns the first point with the second's values laid over it. */
    static Point overlay(Point base, Point top) {
        Map<String, Object> values = new LinkedHashMap<>(base.asMap());
        values.putAll(top.asMap());
        return Point.of(values);
    }

    /** Returns the values that a complete point's parents must take, in place of theirs, to activate a parameter. */
    static Point activation(Space space, Parameter parameter, Point point) {
        Point changes = Point.of(Map.of());
        for (Parameter parent : space.parameters()) {
            List<Object> allowed = parameter.conditions().get(parent.name());
            if (allowed != null) {
                String held = text(point, parent);
                if (allowed.stream().map(Sweeps::text).noneMatch(held::equals)) {
                    changes = changes.with(parent.name(), allowed.get(0));
                }
                changes = overlay(activation(space, parent, point), changes);
            }
        }
        return changes;
    }

    static boolean isNumeric(Parameter parameter) {
        return ValueSet.of(parameter).isNumeric();
    }

    /** Returns a point's value for people to read, or a dash where the parameter is inactive. */
    static String text(Point point, Parameter parameter) {
        Object value = point.asMap().get(parameter.name());
        return value == null ? "–" : text(value);
    }

    static String text(Object value) {
        return value instanceof Double number ? Text.number(number) : value.toString();
    }

    /** Returns a phrase such as "kernel = rbf, C = 10". */
    static String describe(Point point) {
        return point.asMap().entrySet().stream()
                .map(entry -> entry.getKey() + " = " + text(entry.getValue()))
                .collect(Collectors.joining(", "));
    }

    private static double centre(Parameter parameter) {
        Distribution distribution = parameter.distribution().orElse(null);
        if (distribution instanceof Distribution.Normal normal) {
            return normal.mean();
        } else if (distribution instanceof Distribution.Uniform uniform) {
            return (uniform.min() + uniform.max()) / 2;
        } else if (distribution instanceof Distribution.Poisson poisson) {
            return poisson.rate();
        } else if (distribution instanceof Distribution.Samples samples) {
            return samples.values().stream().collect(Collectors.averagingDouble(v -> v));
        }
        return axis(parameter).at(0.5);
    }

    private static Object legal(Parameter parameter, double value) {
        ValueSet values = ValueSet.of(parameter);
        return values.value(values.nearest(value));
    }
}
