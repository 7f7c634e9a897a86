package dev.preheat.cli.internal;

import dev.preheat.Trial;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.Status;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "status", description = "List the stored tasks with their counts and best values, and pending trials.")
final class StatusCommand implements Runnable {
    @Mixin
    private StudyOptions options;

    @Mixin
    private Output output;

    @Override
    public void run() {
        try (Study study = options.openStudy(output)) {
            if (output.isJson()) {
                output.json(json(study));
            } else {
                print(study.status(), study.live().file());
            }
        }
    }

    static Object json(Study study) {
        List<Object> tasks = new ArrayList<>();
        List<Object> pending = new ArrayList<>();
        for (Status.Task task : study.status().tasks()) {
            Map<String, Object> best = new LinkedHashMap<>();
            task.best()
                    .forEach((name, found) -> best.put(name, Json.object("id", found.trial(), "value", found.value())));
            tasks.add(Json.object(
                    "task", task.name(),
                    "complete", task.complete(),
                    "failed", task.failed(),
                    "pending", task.pending().size(),
                    "forgotten", task.forgotten(),
                    "best", best));
            task.pending()
                    .forEach(trial ->
                            pending.add(Json.object("id", trial.id(), "task", task.name(), "params", trial.point())));
        }
        return Json.object("task", study.live().file().task(), "tasks", tasks, "pending", pending);
    }

    private void print(Status status, StudyFile file) {
        Set<String> objectives = file.outcomes().objectives().keySet();
        List<String> header = new ArrayList<>(List.of("  task", "complete", "failed", "pending", "forgotten"));
        objectives.forEach(
                name -> header.add("best " + name + (file.outcomes().limits().isEmpty() ? "" : " in limits")));
        List<List<String>> tasks = new ArrayList<>(List.of(header));
        List<List<String>> pending = new ArrayList<>();
        for (Status.Task task : status.tasks()) {
            List<String> row = new ArrayList<>(List.of((task.name().equals(file.task()) ? "* " : "  ") + task.name()));
            List.of(task.complete(), task.failed(), (long) task.pending().size(), task.forgotten())
                    .forEach(count -> row.add(count.toString()));
            for (String objective : objectives) {
                Status.Best best = task.best().get(objective);
                row.add(best == null ? "-" : Text.number(best.value()) + " (trial " + best.trial() + ")");
            }
            tasks.add(row);
            for (Trial trial : task.pending()) {
                pending.add(List.of("  trial " + trial.id(), task.name(), Text.exactPoint(trial.point())));
            }
        }
        output.table(tasks);
        if (!pending.isEmpty()) {
            output.line("");
            output.line("Pending:");
            output.table(pending);
        }
    }
}
