package dev.preheat.cli.internal;

import dev.preheat.Point;
import dev.preheat.studies.internal.file.Spelling;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One line of the pipe. A field that is null counts as absent, and one of the wrong type is refused by name. */
record Request(Map<String, @Nullable Object> fields) {
    void allow(String... names) {
        List<String> known = List.of(names);
        for (String name : fields.keySet()) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException("unknown field \"" + name + "\"; the nearest known field is \""
                        + Spelling.nearest(name, known) + "\"");
            }
        }
    }

    Optional<String> text(String name) {
        return field(name, String.class, "text");
    }

    boolean flag(String name) {
        return field(name, Boolean.class, "true or false").orElse(false);
    }

    Optional<Double> number(String name) {
        return field(name, Number.class, "a number").map(Number::doubleValue);
    }

    /** Returns the number in the field {@code bare} and those in the object {@code named}, by outcome. */
    Map<String, Double> outcomes(String bare, String named) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        number(bare).ifPresent(number -> numbers.put(Evaluation.Named.OBJECTIVE, number));
        Map<?, ?> object = field(named, Map.class, "an object of outcomes and their numbers")
                .orElse(Map.of());
        if (!numbers.isEmpty() && !object.isEmpty()) {
            throw new IllegalArgumentException("give \"" + bare + "\" or \"" + named + "\", and not both");
        }
        // What is no number becomes NaN, so that it is refused by name and costs no other outcome.
        object.forEach((name, value) -> {
            if (value != null) {
                numbers.put(name.toString(), value instanceof Number number ? number.doubleValue() : Double.NaN);
            }
        });
        return numbers;
    }

    /** Some languages have only floating-point numbers, so 7.0 is whole too. */
    Optional<Long> whole(String name) {
        return field(name, Number.class, "a whole number").map(number -> {
            if (number.doubleValue() != (double) number.longValue()) {
                throw expected(name, "a whole number");
            }
            return number.longValue();
        });
    }

    Optional<Point> point(String name) {
        return field(name, Map.class, "an object of parameters and their values")
                .map(object -> point((Map<?, ?>) object));
    }

    IllegalArgumentException expected(String name, String wanted) {
        Object value = fields.get(name);
        return new IllegalArgumentException(
                "\"" + name + "\" is " + (value == null ? "missing" : Json.write(value)) + "; expected " + wanted);
    }

    private static Point point(Map<?, ?> object) {
        Map<String, Object> values = new LinkedHashMap<>();
        object.forEach((key, value) -> {
            if (value != null) {
                values.put(key.toString(), value);
            }
        });
        return Point.of(values);
    }

    private <T> Optional<T> field(String name, Class<T> type, String wanted) {
        Object value = fields.get(name);
        if (value != null && !type.isInstance(value)) {
            throw expected(name, wanted);
        }
        return Optional.ofNullable(type.cast(value));
    }
}
