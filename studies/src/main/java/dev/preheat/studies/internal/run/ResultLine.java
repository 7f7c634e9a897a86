package dev.preheat.studies.internal.run;

import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the line with which a command reports its result. */
final class ResultLine {
    /** Narrower than Java's syntax, which would read "3d" and "0x1p3". Fortran writes D for the exponent. */
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][+-]?+\\d++)?");

    private ResultLine() {}

    /** Reads a number, or an object with {@code value} and perhaps {@code variance}. Other fields are the command's. */
    static Evaluation.Result parse(String line) {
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
            return new Evaluation.Result(
                    number(object, "value"), object.get("variance") == null ? null : number(object, "variance"));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(shown + "\": " + e.getMessage(), e);
        }
    }

    private static double number(Map<String, @Nullable Object> object, String key) {
        if (object.get(key) instanceof Number number) {
            return number.doubleValue();
        }
        throw new IllegalArgumentException("expected a number for \"" + key + "\"");
    }
}
