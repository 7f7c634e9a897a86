package dev.preheat.cli.internal;

import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The best setting with the trust in each past task, as {@code best}, {@code run} and the pipe report it. */
record Best(String objective, Recommendation recommendation, Map<String, Double> trust) {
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
        return study.query(optimizer ->
                new Best(study.file().objective(), study.shortened(best(optimizer, context)), optimizer.trust()));
    }

    static List<String> contextNames(Space space) {
        return space.parameters().stream()
                .filter(parameter -> parameter.role() == Role.CONTEXT)
                .map(Parameter::name)
                .toList();
    }

    private static Recommendation best(Optimizer optimizer, Point context) {
        return context.asMap().isEmpty() ? optimizer.best() : optimizer.policy().best(context);
    }

    Map<String, @Nullable Object> json() {
        Map<String, @Nullable Object> object =
                Json.object("params", recommendation.point(), "mean", recommendation.mean(), "sd", recommendation.sd());
        object.put("trust", trust);
        return object;
    }

    List<List<String>> table() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("best", Text.exactPoint(recommendation.point())));
        rows.add(List.of(
                objective, Text.number(recommendation.mean()) + " (sd " + Text.number(recommendation.sd()) + ")"));
        List<String> trusted = trust.entrySet().stream()
                .filter(entry -> entry.getValue() > 0)
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(entry -> String.format(Locale.ROOT, "%s %.0f%%", entry.getKey(), 100 * entry.getValue()))
                .toList();
        if (!trusted.isEmpty()) {
            int more = trusted.size() - TRUSTED_SHOWN;
            String shown = String.join(", ", more > 0 ? trusted.subList(0, TRUSTED_SHOWN) : trusted);
            rows.add(List.of("trust", more > 0 ? shown + ", and " + Text.count(more, "more task") : shown));
        }
        return rows;
    }
}
