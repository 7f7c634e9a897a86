package dev.preheat.spark.internal;

import dev.preheat.Point;
import dev.preheat.Trial;
import dev.preheat.studies.internal.run.Evaluator;
import dev.preheat.studies.internal.run.StopSignal;
import dev.preheat.studies.internal.trial.Evaluation;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.apache.commons.lang3.SerializationException;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs each trial as a job of one task. So no trial waits for another, and however often Spark retries or speculates,
 * the job has one result.
 */
final class Evaluations {
    /** How Spark says that a task has failed as often as it may. */
    private static final Pattern TASK_FAILED = Pattern.compile("Task \\d+ in stage \\S+ failed \\d+ times");

    private final JavaSparkContext context;
    private final byte[] evaluator;

    Evaluations(SparkContext context, Evaluator evaluator) {
        this.context = JavaSparkContext.fromSparkContext(context);
        try {
            this.evaluator = Serialization.serialize(evaluator);
        } catch (SerializationException e) {
            throw new IllegalArgumentException(
                    "the simulator cannot be sent to executors, since it holds what is not serializable: "
                            + e.getMessage(),
                    e);
        }
    }

    /** As {@link Evaluator#evaluate}. A trial that takes down one executor after another has failed. */
    Evaluation evaluate(Trial trial) throws InterruptedException {
        byte[] order = Serialization.serialize(new Order(evaluator, trial.id(), trial.point()));
        JavaFutureAction<List<byte[]>> job =
                Jobs.start(context.parallelize(List.of(order), 1).map(Evaluations::fill), "trial " + trial.id());
        try {
            Object reply = Serialization.deserialize(job.get().get(0));
            if (reply instanceof RuntimeException impossible) {
                throw impossible;
            }
            return (Evaluation) reply;
        } catch (InterruptedException e) {
            job.cancel(true);
            throw e;
        } catch (ExecutionException e) {
            String cause = Jobs.cause(e);
            if (context.sc().isStopped() || !TASK_FAILED.matcher(cause).find()) {
                throw new IllegalStateException("Spark did not finish trial " + trial.id() + ": " + cause, e);
            }
            return new Evaluation.Failure(cause);
        }
    }

    private record Order(byte[] evaluator, long id, Point point) implements Serializable {}

    /** Runs on an executor. What cannot be helped by a retry is returned, and not thrown. */
    private static byte[] fill(byte[] bytes) throws InterruptedException {
        try (StopSignal signal = new StopSignal()) {
            Serializable reply;
            try {
                Order order = (Order) Serialization.deserialize(bytes);
                reply = ((Evaluator) Serialization.deserialize(order.evaluator))
                        .evaluate(new Trial(order.id, order.point));
            } catch (RuntimeException impossible) {
                reply = impossible;
            }
            if (signal.hasFired()) {
                throw new InterruptedException("the executor is stopping, which is not the trial's fault");
            }
            return Serialization.serialize(reply);
        }
    }
}
