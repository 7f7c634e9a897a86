package dev.preheat.cli.internal;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.studies.internal.LiveStudy;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "best", description = "Recommend the best setting by the model, and say how sure that is.")
final class BestCommand implements Runnable {
    @Mixin
    private StudyOptions options;

    @Option(names = "--context", paramLabel = "NAME=V", description = "The value of a context parameter; one for each.")
    private Map<String, String> context = new LinkedHashMap<>();

    @Mixin
    private Output output;

    @Override
    public void run() {
        try (LiveStudy study = options.open(output)) {
            Map<String, Object> values = new LinkedHashMap<>();
            context.forEach((name, text) -> values.put(name, value(study.file().space(), name, text)));
            Best best = Best.of(study, Point.of(values));
            if (output.isJson()) {
                output.json(best.json());
            } else {
                best.print(output, List.of());
            }
        }
    }

    /** Text that is neither a choice's value nor a number stays text, and the space says what it expected. */
    private static Object value(Space space, String name, String text) {
        for (Parameter parameter : space.parameters()) {
            if (parameter.name().equals(name) && parameter.indexOf(text) >= 0) {
                return text;
            }
        }
        try {
            return new BigDecimal(text.strip()).doubleValue();
        } catch (NumberFormatException e) {
            return text;
        }
    }
}
