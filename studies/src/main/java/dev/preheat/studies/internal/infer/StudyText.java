package dev.preheat.studies.internal.infer;

import dev.preheat.Goal;
import dev.preheat.Parameter;
import dev.preheat.studies.internal.history.Columns;
import dev.preheat.studies.internal.infer.Inferred.LeftOut;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes an inferred study as a study file, with comments on what to check. */
public final class StudyText {
    private StudyText() {}

    /** {@code history} has paths and globs relative to where the file will be, and {@code goals} one for each objective. */
    public static String of(Inferred study, List<Goal> goals, List<String> history) {
        Columns columns = study.columns();
        List<String> lines = new ArrayList<>();
        lines.add("# Inferred by `preheat init`. Check the parameters: no suggestion goes outside their bounds.");
        lines.add("");
        if (goals.size() == 1) {
            lines.add("objective = " + value(columns.objective()));
            lines.add("goal = " + value(goals.get(0)));
        } else {
            lines.add(IntStream.range(0, goals.size())
                    .mapToObj(k -> key(columns.outcomes().get(k)) + " = " + value(goals.get(k)))
                    .collect(Collectors.joining(", ", "objectives = { ", " }")));
        }
        lines.add("");
        lines.add("# Today's task. Give each new solve a name of its own, and the earlier ones warm it up.");
        lines.add("task = \"current\"");
        lines.add("");
        lines.add("# Past trials: files, folders or globs, relative to this file.");
        lines.add("history = " + value(history));
        if (!columns.only().isEmpty()) {
            lines.add("history_only = " + value(columns.only()) + "  # the Optuna studies or sheets to read in them");
        }
        lines.add("");
        if (study.space().constraints().isEmpty()) {
            lines.add("# Linear constraints go here, as in: constraints = [\"a + b <= 10\"]");
        } else {
            lines.add("constraints = " + value(study.space().constraints()) + "  # as in the old trials, to within 1%");
        }
        lines.add("");
        lines.add("[parameters]");
        for (Parameter parameter : study.space().parameters()) {
            String doubt =
                    study.doubts().contains(new Doubt(parameter.name(), true)) ? "; remove it if it is measured" : "";
            lines.add(declaration(parameter) + "  # " + study.origins().get(parameter.name()) + doubt);
        }
        if (!study.leftOut().isEmpty()) {
            lines.add("");
            lines.add("# Left out:");
        }
        for (LeftOut column : study.leftOut()) {
            String subject = column.parameter() == null ? key(column.name()) : declaration(column.parameter());
            lines.add("# " + subject + "  # " + column.reason());
        }
        if (columns.task() != null || columns.variance() != null || columns.time() != null) {
            lines.add("");
            lines.add("[columns]");
        }
        if (columns.task() != null) {
            lines.add("task = " + value(columns.task()) + "  # rows that share a value are one past task");
        }
        if (columns.variance() != null) {
            lines.add("variance = " + value(columns.variance()) + "  # of each row's result");
        }
        if (columns.time() != null) {
            lines.add("time = " + value(columns.time()) + "  # puts the past tasks in order");
        }
        return String.join("\n", lines) + "\n";
    }

    /** Returns a parameter's line under {@code [parameters]}. */
    public static String declaration(Parameter parameter) {
        String fields = parameter.isOrdinal()
                ? "type = \"ordinal\", values = " + value(parameter.values())
                : switch (parameter.type()) {
                    case CHOICE -> "type = \"choice\", values = " + value(parameter.values());
                    case INTEGER ->
                        "type = \"int\", min = " + (long) parameter.min() + ", max = " + (long) parameter.max();
                    case REAL ->
                        "type = \"real\", min = " + value(parameter.min()) + ", max = " + value(parameter.max());
                };
        if (parameter.step().isPresent()) {
            double step = parameter.step().getAsDouble();
            fields += ", step = "
                    + (parameter.type() == Parameter.Type.INTEGER ? Long.toString((long) step) : value(step));
        }
        String when = parameter.conditions().entrySet().stream()
                .map(parent -> key(parent.getKey()) + " = "
                        + value(
                                parent.getValue().size() == 1
                                        ? parent.getValue().get(0)
                                        : parent.getValue()))
                .collect(Collectors.joining(", "));
        return key(parameter.name()) + " = { " + fields + (parameter.isLog() ? ", log = true" : "")
                + (when.isEmpty() ? "" : ", when = { " + when + " }") + " }";
    }

    private static String key(String name) {
        return name.matches("[A-Za-z0-9_-]+") ? name : value(name);
    }

    private static String value(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(StudyText::value).collect(Collectors.joining(", ", "[", "]"));
        } else if (value instanceof Goal goal) {
            return value(goal.name().toLowerCase(Locale.ROOT));
        } else if (value instanceof Double number) {
            if (number != 0 && (Math.abs(number) < 1e-4 || Math.abs(number) >= 1e12)) {
                return number.toString().replace(".0E", "E").replace('E', 'e');
            }
            String plain = BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
            return plain.contains(".") ? plain : plain + ".0";
        } else if (!(value instanceof String)) {
            return value.toString();
        }
        StringBuilder quoted = new StringBuilder("\"");
        for (char c : value.toString().toCharArray()) {
            if (Character.isISOControl(c)) {
                quoted.append(String.format(Locale.ROOT, "\\u%04X", (int) c));
            } else {
                quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
            }
        }
        return quoted.append('"').toString();
    }
}
