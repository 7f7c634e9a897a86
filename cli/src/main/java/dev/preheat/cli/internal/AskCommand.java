package dev.preheat.cli.internal;

import dev.preheat.Trial;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.LiveStudy;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "ask", description = "Suggest trials, which stay pending until they are told.")
final class AskCommand implements Runnable {
    static final String USED_UP = "The space is used up: every point has been evaluated or is pending.";

    @Mixin
    private StudyOptions options;

    @Option(names = "-n", paramLabel = "K", description = "How many trials to evaluate together (default: 1).")
    private int count = 1;

    @Mixin
    private Output output;

    @Override
    public void run() {
        try (LiveStudy study = options.open(output)) {
            List<Trial> trials = study.ask(count);
            if (output.isJson()) {
                output.json(Replies.trials(trials));
            } else {
                output.table(trials.stream()
                        .map(trial -> List.of("trial " + trial.id(), Text.exactPoint(trial.point())))
                        .toList());
            }
            if (trials.size() < count) {
                output.note(USED_UP);
            }
        }
    }
}
