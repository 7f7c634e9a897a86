package dev.preheat.cli.internal;

import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.LiveStudy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "predict", description = "Give the model's mean and standard deviation at points, without noise.")
final class PredictCommand implements Runnable {
    @Mixin
    private StudyOptions options;

    @Option(names = "--at", required = true, paramLabel = "POINTS", description = "A table with a point in each row.")
    private Path at;

    @Option(names = "--kg", description = "Add the knowledge gradient, for a final choice among the same points.")
    private boolean withGradient;

    @Option(names = "--outcome", paramLabel = "NAME", description = "What to predict (default: the first objective).")
    private @Nullable String outcome;

    @Mixin
    private Output output;

    @Override
    public void run() {
        try (LiveStudy study = options.open(output)) {
            List<Point> points = study.readPoints(at, output::note);
            String name = Objects.requireNonNullElse(outcome, study.file().objective());
            if (withGradient && !name.equals(study.file().objective())) {
                throw new IllegalArgumentException("--kg is for the first objective, so it cannot go with --outcome");
            }
            // In this order the predictions need no solve of their own.
            double[] gradients =
                    withGradient ? study.query(optimizer -> optimizer.knowledgeGradient(points)) : new double[0];
            List<Prediction> predictions = study.query(optimizer -> optimizer.predict(name, points));
            List<Map<String, Double>> rows = new ArrayList<>();
            for (int i = 0; i < points.size(); i++) {
                Map<String, Double> row = new LinkedHashMap<>();
                row.put("mean", predictions.get(i).mean());
                row.put("sd", predictions.get(i).sd());
                if (withGradient) {
                    row.put("kg", gradients[i]);
                }
                rows.add(row);
            }
            if (output.isJson()) {
                output.json(rows);
            } else {
                print(points, rows);
            }
        }
    }

    private void print(List<Point> points, List<Map<String, Double>> rows) {
        List<List<String>> table = new ArrayList<>();
        table.add(withGradient ? List.of("mean", "sd", "kg", "point") : List.of("mean", "sd", "point"));
        for (int i = 0; i < rows.size(); i++) {
            List<String> cells = new ArrayList<>();
            rows.get(i).values().forEach(number -> cells.add(Text.number(number)));
            cells.add(Text.point(points.get(i)));
            table.add(cells);
        }
        output.table(table);
    }
}
