package dev.preheat.cli.internal;

import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.trial.StoredTrial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "forget",
        description = "Take a trial, pending or finished, out of the model and the export.",
        footer = "%nThe store keeps it, and 'tell --replace' brings it back.")
final class ForgetCommand implements Runnable {
    @Mixin
    private StudyOptions options;

    @Option(names = "--trial", required = true, paramLabel = "ID", description = "The trial, as ask numbered it.")
    private long trial;

    @Mixin
    private Output output;

    @Override
    public void run() {
        try (LiveStudy study = options.open(output)) {
            StoredTrial was = study.forget(trial);
            if (output.isJson()) {
                output.json(Replies.OK);
            } else {
                output.line("trial " + trial + (was.forgotten() ? ": already forgotten" : ": forgotten")
                        + (was.evaluation() == null ? "; it was pending" : "; it had " + was.ending()));
            }
        }
    }
}
