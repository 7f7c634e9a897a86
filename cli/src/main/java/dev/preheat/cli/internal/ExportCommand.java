package dev.preheat.cli.internal;

import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "export", description = "Print the stored trials of all tasks, as CSV that history reads back.")
final class ExportCommand implements Callable<Integer> {
    @Mixin
    private StudyOptions options;

    @Mixin
    private Output output;

    @Override
    public Integer call() throws IOException {
        try (LiveStudy study = options.open(output)) {
            if (output.isJson()) {
                boolean named = !study.file().outcomes().isPlain();
                output.json(study.allTrials().stream()
                        .map(trial -> json(trial, named))
                        .toList());
            } else {
                study.export(output.terminal().out());
            }
        }
        return 0;
    }

    private static Object json(StoredTrial trial, boolean named) {
        Map<String, @Nullable Object> object =
                Json.object("id", trial.id(), "task", trial.task(), "state", trial.state(), "params", trial.point());
        if (trial.evaluation() instanceof Evaluation.Result result) {
            object.put("value", result.value());
            result.knownVariance().ifPresent(variance -> object.put("variance", variance));
        } else if (trial.evaluation() instanceof Evaluation.Failure failure) {
            object.put("cause", failure.cause());
        }
        if (named || trial.outcomes().size() > 1) {
            Map<String, Double> values = new LinkedHashMap<>();
            Map<String, Double> variances = new LinkedHashMap<>();
            trial.outcomes().forEach((name, measured) -> {
                values.put(name, measured.value());
                measured.knownVariance().ifPresent(variance -> variances.put(name, variance));
            });
            object.putAll(Json.object("values", values, "variances", variances));
        }
        return object;
    }
}
