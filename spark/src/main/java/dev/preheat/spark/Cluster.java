package dev.preheat.spark;

import dev.preheat.Trial;
import dev.preheat.spark.internal.SparkBackend;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.Budget;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.Runner;
import dev.preheat.studies.internal.run.Evaluator;
import dev.preheat.studies.internal.run.TimeLimit;
import dev.preheat.studies.internal.trial.Evaluation;
import java.time.Duration;
import org.apache.spark.sql.SparkSession;

/**
 * Runs studies on Spark. The driver asks, tells and keeps the store; executors evaluate trials, and model the history
 * that the study file names by URIs.
 *
 * <pre>{@code
 * Cluster cluster = Cluster.of(spark);
 * try (Study study = cluster.open(Study.builder(Path.of("stock.toml")).task("week-12"))) {
 *     cluster.run(study, 100, 32, point -> Measurement.of(simulate(point)));
 *     System.out.println(study.best());
 * }
 * }</pre>
 */
public final class Cluster {
    private final SparkBackend backend;

    private Cluster(SparkSession spark) {
        backend = new SparkBackend(() -> spark);
    }

    /** Uses a session, which the caller stops. Spark Connect will not do, since it has no {@code SparkContext}. */
    public static Cluster of(SparkSession spark) {
        return new Cluster(spark);
    }

    /** As {@link Study.Builder#open}, on this cluster. */
    public Study open(Study.Builder study) {
        return study.open(backend);
    }

    /**
     * Keeps {@code parallel} evaluations in flight until the task has {@code budget} finished trials, counting failed
     * ones and those of earlier runs.
     *
     * @param study one that this cluster opened
     * @throws IllegalStateException with the last cause, if failures persist or Spark stops
     * @throws java.util.concurrent.CancellationException if the thread is interrupted; a later run takes up the trials
     *     that were in flight
     */
    public void run(Study study, long budget, int parallel, Simulator simulator) {
        run(study, Budget.of(budget), parallel, new Simulating(simulator));
    }

    /** As {@link #run(Study, long, int, Simulator)}, until the costs of the task's trials add up to {@code cost}. */
    public void runToCost(Study study, double cost, int parallel, Simulator simulator) {
        run(study, new Budget(Long.MAX_VALUE, cost), parallel, new Simulating(simulator));
    }

    /** As {@link #run(Study, long, int, Simulator)}, failing an evaluation that runs for longer than {@code limit}. */
    public void run(Study study, long budget, int parallel, Duration limit, Simulator simulator) {
        if (limit.toMillis() <= 0) {
            throw new IllegalArgumentException("the time limit is " + limit + "; expected a millisecond or more");
        }
        run(study, Budget.of(budget), parallel, new TimeLimit(new Simulating(simulator), limit));
    }

    private void run(Study study, Budget budget, int parallel, Evaluator evaluator) {
        LiveStudy live = study.live();
        if (!live.backend().equals(backend)) {
            throw new IllegalArgumentException("the study was not opened by this cluster; use Cluster.open");
        }
        Runner.run(live, evaluator, budget, parallel, (trial, soFar) -> {});
    }

    private record Simulating(Simulator simulator) implements Evaluator {
        @Override
        public Evaluation evaluate(Trial trial) throws InterruptedException {
            try {
                return simulator.evaluate(trial.point()).result;
            } catch (InterruptedException stopped) {
                throw stopped;
            } catch (Exception e) {
                return new Evaluation.Failure(e.toString());
            }
        }
    }
}
