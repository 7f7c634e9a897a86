package dev.preheat.cli.internal;

import dev.preheat.Assessment;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The best setting, or the front of several objectives, with the trust in each past task, as {@code best}, {@code run}
 * and the pipe report it.
 */
record Best(Outcomes outcomes, List<Assessment> front, Map<String, Double> trust) {
    private static final int TRUSTED_SHOWN = 5;

    /** {@code context} has a value for each context parameter, and so is empty for most studies. */
    static Best of(LiveStudy study, Point context) {
        List<String> needed = contextNames(study.file().space());
        for (String name : context.asMap().keySet()) {
            if (!needed.contains(name)) {
                throw new IllegalArgumentException("\"" + name + "\" is not a context parameter; "
                        + (needed.isEmpty() ? "this study has none" : "expected " + String.join(", ", needed)));
            }
        }
        if (context.asMap().isEmpty() && !needed.isEmpty()) {
            throw new IllegalArgumentException(
                    "the best setting depends on the context; give a value for " + String.join(", ", needed));
        }
        return new Best(study.file().outcomes(), study.front(context), study.query(Optimizer::trust));
    }

    static List<String> contextNames(Space space) {
        return space.parameters().stream()
                .filter(parameter -> parameter.role() == Role.CONTEXT)
                .map(Parameter::name)
                .toList();
    }

    Map<String, @Nullable Object> json() {
        Map<String, @Nullable Object> object = Json.object();
        if (outcomes.objectives().size() > 1) {
            object.put("front", front.stream().map(Best::json).toList());
        } else {
            Assessment best = front.get(0);
            Prediction objective = prediction(best, outcomes.names().get(0));
            object.putAll(Json.object("params", best.point(), "mean", objective.mean(), "sd", objective.sd()));
            if (!outcomes.isPlain()) {
                object.putAll(json(best));
            }
        }
        object.put("trust", trust);
        warning().ifPresent(words -> object.put("warning", words));
        return object;
    }

    /** Prints the setting or the front, and then these further rows of a label and a value. */
    void print(Output output, List<List<String>> more) {
        warning().ifPresent(output::line);
        List<List<String>> rows = new ArrayList<>();
        if (outcomes.objectives().size() > 1) {
            output.table(frontTable());
        } else {
            Assessment best = front.get(0);
            rows.add(List.of(warning().isEmpty() ? "best" : "closest", Text.exactPoint(best.point())));
            best.outcomes().forEach((name, prediction) -> rows.add(List.of(name, text(prediction))));
            if (!outcomes.limits().isEmpty()) {
                rows.add(List.of("feasible", percent(best.feasible()) + " likely"));
            }
        }
        List<String> trusted = trust.entrySet().stream()
                .filter(entry -> entry.getValue() > 0)
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(entry -> entry.getKey() + " " + percent(entry.getValue()))
                .toList();
        if (!trusted.isEmpty()) {
            int hidden = trusted.size() - TRUSTED_SHOWN;
            String shown = String.join(", ", hidden > 0 ? trusted.subList(0, TRUSTED_SHOWN) : trusted);
            rows.add(List.of("trust", hidden > 0 ? shown + ", and " + Text.count(hidden, "more task") : shown));
        }
        rows.addAll(more);
        output.table(rows);
    }

    private Optional<String> warning() {
        if (front.stream().anyMatch(Assessment::isLikelyFeasible)) {
            return Optional.empty();
        }
        return Optional.of("No setting is likely to be feasible: none is expected to meet "
                + outcomes.limits().stream().map(Object::toString).collect(Collectors.joining(" and "))
                + ". Evaluate more trials, or loosen a limit.");
    }

    private List<List<String>> frontTable() {
        boolean limited = !outcomes.limits().isEmpty();
        List<String> header = new ArrayList<>(front.get(0).outcomes().keySet());
        header.addAll(limited ? List.of("feasible", "setting") : List.of("setting"));
        List<List<String>> rows = new ArrayList<>(List.of(header));
        for (Assessment member : front) {
            List<String> row = new ArrayList<>();
            member.outcomes().values().forEach(prediction -> row.add(text(prediction)));
            if (limited) {
                row.add(percent(member.feasible()));
            }
            row.add(Text.exactPoint(member.point()));
            rows.add(row);
        }
        return rows;
    }

    private static Map<String, @Nullable Object> json(Assessment setting) {
        return Json.object(
                "params", setting.point(),
                "means", each(setting, Prediction::mean),
                "sds", each(setting, Prediction::sd),
                "feasible", setting.feasible());
    }

    private static Map<String, Double> each(Assessment setting, ToDoubleFunction<Prediction> part) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        setting.outcomes().forEach((name, prediction) -> numbers.put(name, part.applyAsDouble(prediction)));
        return numbers;
    }

    private static Prediction prediction(Assessment setting, String outcome) {
        return Objects.requireNonNull(setting.outcomes().get(outcome));
    }

    private static String text(Prediction prediction) {
        return Text.number(prediction.mean()) + " (sd " + Text.number(prediction.sd()) + ")";
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.0f%%", 100 * share);
    }
}
