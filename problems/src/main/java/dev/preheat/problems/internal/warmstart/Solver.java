package dev.preheat.problems.internal.warmstart;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Recommendation;
import dev.preheat.Trial;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Sampler;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.simulator.Evaluation;
import dev.preheat.problems.internal.simulator.Problem;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/** One optimizer at work on one problem. Solvers of the same run start from the same random points and values. */
public final class Solver implements AutoCloseable {
    /** How many random points a solver is given before its first sample, unless another number is named. */
    public static final int INITIAL_POINTS = 3;

    private final Problem problem;
    private final Run run;
    private final Optimizer optimizer;
    private final UniformRandomProvider noise;
    private final Map<Point, Double> scores = new HashMap<>();

    /** Starts an optimizer on the named engine, and tells it the initial points. */
    public Solver(Problem problem, Method method, History history, String engine, Run run) {
        this(problem, method, history, engine, run, INITIAL_POINTS);
    }

    /** As above, with any number of initial points. */
    public Solver(Problem problem, Method method, History history, String engine, Run run, int initialPoints) {
        this.problem = problem;
        this.run = run;
        noise = run.random("noise");
        optimizer = Optimizer.builder(problem.space(), problem.goal())
                .method(method)
                .history(history)
                .engine(engine)
                .seed(run.seed())
                .build();
        Domain domain = new Domain(problem.space());
        for (double[] features : new Sampler(domain, run.random("initial points")).next(initialPoints)) {
            evaluate(optimizer.track(domain.decode(features)));
        }
    }

    /** Returns what a cold run of the knowledge gradient leaves behind, initial points included. */
    public static PastTask pastRun(Problem problem, int samples, String engine, Run run) {
        return pastRun(problem, samples, engine, run, () -> {});
    }

    static PastTask pastRun(Problem problem, int samples, String engine, Run run, Runnable afterSample) {
        try (Solver solver = new Solver(problem, Method.KG, History.of(), engine, run.split(problem.label()))) {
            for (int sample = 0; sample < samples; sample++) {
                solver.sample();
                afterSample.run();
            }
            return solver.results();
        }
    }

    /** Evaluates the optimizer's next suggestion. */
    public void sample() {
        evaluate(optimizer.ask());
    }

    /** Returns the true quality of the recommendation before the first of some more samples, and after each. */
    public double[] trace(int samples) {
        double[] trace = new double[samples + 1];
        trace[0] = score();
        for (int sample = 1; sample <= samples; sample++) {
            sample();
            trace[sample] = score();
        }
        return trace;
    }

    /** Returns the optimizer's recommendation. */
    public Recommendation best() {
        return optimizer.best();
    }

    /** Returns the true quality of the recommendation, from random numbers that the optimizer never sees. */
    public double score() {
        return scores.computeIfAbsent(best().point(), point -> problem.score(point, run.random("score")));
    }

    /** Returns the results so far, named after the problem. */
    public PastTask results() {
        return optimizer.results(problem.label());
    }

    /** Returns the name of the engine in use. */
    public String engineName() {
        return optimizer.engineName();
    }

    @Override
    public void close() {
        optimizer.close();
    }

    private void evaluate(Trial trial) {
        Evaluation evaluation = problem.evaluate(trial.point(), noise);
        if (Double.isNaN(evaluation.variance())) {
            optimizer.tell(trial, evaluation.value());
        } else {
            optimizer.tell(trial, evaluation.value(), evaluation.variance());
        }
    }
}
