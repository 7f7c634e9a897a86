package dev.preheat.studies.internal.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.preheat.Parameter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The range that an Optuna study declared for a parameter.
 *
 * @param step of its grid, or 0 if that is no coarser than its type
 * @param choices each as a cell's text, with "None" for Python's None; empty for a number
 */
public record OptunaDistribution(
        Parameter.Type type, double low, double high, boolean log, double step, List<String> choices) {
    /** Reads the like of {@code {"name": "FloatDistribution", "attributes": {"low": 0.1, "high": 1, "log": true}}}. */
    static OptunaDistribution parse(String json, Map<String, OptunaDistribution> known) throws IOException {
        OptunaDistribution distribution = known.get(json);
        if (distribution == null) {
            distribution = parse(json);
            known.put(json, distribution);
        }
        return distribution;
    }

    private static OptunaDistribution parse(String json) throws IOException {
        String name = "";
        double low = Double.NaN;
        double high = Double.NaN;
        boolean log = false;
        double step = 0;
        List<String> choices = new ArrayList<>();
        try (JsonParser parser = JsonTable.parser(json)) {
            while (parser.nextValue() != null) {
                switch (parser.currentToken().isStructEnd() ? "" : String.valueOf(parser.currentName())) {
                    case "name" -> name = parser.getText();
                    case "low" -> low = parser.getDoubleValue();
                    case "high" -> high = parser.getDoubleValue();
                    case "log" -> log = parser.getBooleanValue();
                    case "step", "q" -> step = parser.getValueAsDouble();
                    case "choices" -> {
                        while (parser.nextToken() != JsonToken.END_ARRAY && parser.hasCurrentToken()) {
                            choices.add(parser.hasToken(JsonToken.VALUE_NULL) ? "None" : JsonTable.cell(parser));
                        }
                    }
                    default -> {}
                }
            }
        }
        Parameter.Type type = name.startsWith("Categorical")
                ? Parameter.Type.CHOICE
                : name.startsWith("Int") ? Parameter.Type.INTEGER : Parameter.Type.REAL;
        double grid = step > (type == Parameter.Type.INTEGER ? 1 : 0) ? step : 0;
        // Before Optuna 3 the scale was part of the name, as in LogUniformDistribution.
        return new OptunaDistribution(type, low, high, log || name.contains("Log"), grid, List.copyOf(choices));
    }

    /** Returns the text of a stored value, which for a choice is its index. */
    String cell(double stored) throws IOException {
        if (type != Parameter.Type.CHOICE) {
            return Double.toString(stored);
        }
        if (!(stored >= 0 && stored < choices.size())) {
            throw new IOException("it stores choice number " + stored + " of " + Cells.listed(choices));
        }
        return choices.get((int) stored);
    }
}
