package dev.preheat.studies.internal.run;

import dev.preheat.Trial;
import dev.preheat.studies.internal.trial.Evaluation;

/** Gives each evaluation the outcome {@link #SECONDS}, unless it reports that itself. A failure has a cost too. */
public record Timed(Evaluator evaluator) implements Evaluator {
    public static final String SECONDS = "seconds";

    @Override
    public Evaluation evaluate(Trial trial) throws InterruptedException {
        long start = System.nanoTime();
        Evaluation evaluation = evaluator.evaluate(trial);
        double millis = Math.max(1, Math.rint((System.nanoTime() - start) / 1e6));
        return evaluation.named().withDefault(SECONDS, millis / 1000);
    }
}
