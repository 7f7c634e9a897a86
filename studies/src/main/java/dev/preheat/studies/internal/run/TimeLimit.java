package dev.preheat.studies.internal.run;

import dev.preheat.Trial;
import dev.preheat.studies.internal.trial.Evaluation;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Interrupts an evaluation that takes too long, and makes it a failed trial. */
public record TimeLimit(Evaluator evaluator, Duration limit) implements Evaluator {
    /** How long an interrupted evaluation has to clean up before it is left behind. */
    public static final Duration CLEAN_UP = Duration.ofSeconds(10);

    @Override
    public Evaluation evaluate(Trial trial) throws InterruptedException {
        FutureTask<Evaluation> evaluation = new FutureTask<>(() -> evaluator.evaluate(trial));
        Thread thread = new Thread(evaluation, "preheat-trial-" + trial.id());
        thread.setDaemon(true);
        thread.start();
        try {
            return evaluation.get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            String seconds =
                    BigDecimal.valueOf(limit.toMillis(), 3).stripTrailingZeros().toPlainString();
            return new Evaluation.Failure("timed out after " + seconds + " s");
        } catch (ExecutionException e) {
            throw Evaluator.unchecked(e);
        } finally {
            evaluation.cancel(true);
            thread.join(CLEAN_UP.toMillis());
        }
    }
}
