package dev.preheat.studies.internal.run;

import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the line with which a command reports its result. */
final class ResultLine {
    /** Narrower than Java's syntax, which would read "3d" and "0x1p3". Fortran writes D for the exponent. */
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][+-]?+\\d++)?");

    private ResultLine() {}

    /**
     * Reads a number, or an object with {@code value} and perhaps {@code variance}, or with the objects {@code values} and
     * perhaps {@code variances}. Other fields are the command's.
     */
    static Evaluation parse(String line) {
        if (line.isEmpty()) {
            throw new IllegalArgumentException("the command printed nothing; expected its result on the last line");
        }
        String shown = "the command's last line is \"" + (line.length() > 200 ? line.substring(0, 200) + "..." : line);
        try {
            if (NUMBER.matcher(line).matches()) {
                return new Evaluation.Result(Double.parseDouble(line.replaceFirst("[dD]", "e")), null);
            }
            if (!line.startsWith("{")) {
                throw new IllegalArgumentException("expected a finite number, or {\"value\": v, \"variance\": s}");
            }
            Map<String, @Nullable Object> object = Json.parseObject(line);
            if (object.get("values") instanceof Map) {
                return named(object);
            }
            return new Evaluation.Result(
                    number(object, "value"), object.get("variance") == null ? null : number(object, "variance"));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(shown + "\": " + e.getMessage(), e);
        }
    }

    private static Evaluation named(Map<String, @Nullable Object> object) {
        return new Evaluation.Named(
                numbers(object.get("value"), object.get("values")),
                numbers(object.get("variance"), object.get("variances")),
                null);
    }

    /** What is no number becomes NaN, to be refused by name if the study needs it. */
    private static Map<String, Double> numbers(@Nullable Object bare, @Nullable Object named) {
        Map<String, @Nullable Object> fields = Json.object(Evaluation.Named.OBJECTIVE, bare);
        if (named instanceof Map<?, ?> entries) {
            entries.forEach((name, value) -> fields.putIfAbsent(name.toString(), value));
        }
        Map<String, Double> numbers = new LinkedHashMap<>();
        fields.forEach((name, value) -> {
            if (value != null) {
                numbers.put(name, value instanceof Number number ? number.doubleValue() : Double.NaN);
            }
        });
        return numbers;
    }

    private static double number(Map<String, @Nullable Object> object, String key) {
        if (object.get(key) instanceof Number number) {
            return number.doubleValue();
        }
        throw new IllegalArgumentException("expected a number for \"" + key + "\"");
    }
}
