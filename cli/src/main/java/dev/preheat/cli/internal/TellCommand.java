package dev.preheat.cli.internal;

import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.trial.Evaluation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "tell", description = "Store the result of a trial.")
final class TellCommand implements Runnable {
    @Mixin
    private StudyOptions options;

    @Option(names = "--trial", required = true, paramLabel = "ID", description = "The trial, as ask numbered it.")
    private long trial;

    @Option(names = "--value", paramLabel = "V", description = "The objective's value.")
    private @Nullable Double value;

    @Option(names = "--variance", paramLabel = "S", description = "The variance of that value, if it is known.")
    private @Nullable Double variance;

    @Option(names = "--failed", description = "The evaluation gave no value.")
    private boolean failed;

    @Mixin
    private Output output;

    @Override
    public void run() {
        Evaluation evaluation = evaluation(value, variance, failed);
        try (LiveStudy study = options.open(output)) {
            boolean changed = study.tell(trial, evaluation);
            if (output.isJson()) {
                output.json(Replies.OK);
            } else {
                output.line("trial " + trial + (changed ? ": stored " : ": already had ") + evaluation);
            }
        }
    }

    /** Checks the three parts of a tell, from the command line or the pipe. */
    static Evaluation evaluation(@Nullable Double value, @Nullable Double variance, boolean failed) {
        if (failed) {
            if (value != null || variance != null) {
                throw new IllegalArgumentException("a failed trial has no value or variance; give one or the other");
            }
            return new Evaluation.Failure("told as failed");
        }
        if (value == null) {
            throw new IllegalArgumentException("tell needs a value, or else that the trial failed");
        }
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(
                    "the value is " + value + "; expected a finite number, or else that the trial failed");
        }
        return new Evaluation.Result(value, variance);
    }
}
