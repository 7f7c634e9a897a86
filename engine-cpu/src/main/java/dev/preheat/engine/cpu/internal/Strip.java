package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.cpu.internal.Coordinates.roundDown;
import static dev.preheat.engine.cpu.internal.Coordinates.roundUp;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import java.util.Arrays;

/** One covariance between the {@link Coordinates} of some points and other points, one by one. One thread's working space. */
final class Strip {
    private final Coordinates points;
    private final Covariance k;
    private final Shape shape;
    private final Inputs a;
    private final double[] scales;
    private final double[] taskScales;
    private final double[] column;
    private final double[] values;
    private final double[] slopes;
    private int first;
    private int count;

    /** The task last looked for; all its points here lie from {@code taskFrom} to {@code taskTo} − 1. */
    private int task;

    private int taskFrom;
    private int taskTo;

    /** Whether points of other tasks lie among them. */
    private boolean mixed;

    /** Prepares to compare {@code rows} points of {@code a}, a strip at a time, with {@code columns} others. */
    Strip(Covariance k, Inputs a, int rows, int columns) {
        this.k = k;
        this.a = a;
        shape = Shape.of(k.kernel());
        scales = Coordinates.scales(k.lengthscales());
        taskScales = Coordinates.scales(k.taskLengthscales());
        points = new Coordinates(a, rows, columns);
        column = new double[points.room];
        values = new double[points.room];
        slopes = new double[points.room];
    }

    void load(int first, int count) {
        this.first = first;
        this.count = count;
        task = -1;
        points.load(first, count);
    }

    /** Returns the covariances with point j of b, valid from index {@code skip} on and until the next call. */
    double[] covariances(Inputs b, int j, int skip) {
        aim(b, j);
        if (k.variance() > 0) {
            correlate(k.variance(), scales, column, roundDown(skip), roundUp(count));
        } else {
            Arrays.fill(column, 0);
        }
        int from = Math.max(taskFrom, skip);
        double variance = k.taskVariances()[task];
        double offset = k.taskOffsets()[task];
        if (from < taskTo && variance == 0 && !mixed) {
            addOffset(offset, from);
        } else if (from < taskTo && (variance > 0 || offset > 0)) {
            correlate(variance, taskScales, values, roundDown(from), roundUp(taskTo));
            int[] tasks = a.tasks();
            for (int i = from; i < taskTo; i++) {
                if (tasks[first + i] == task) {
                    column[i] += values[i] + offset;
                }
            }
        }
        return column;
    }

    private void addOffset(double offset, int from) {
        for (int i = from; offset > 0 && i < taskTo; i++) {
            column[i] += offset;
        }
    }

    /** Adds these points' share of the sums for point j of b. */
    void contract(Inputs b, int j, Region weights, Contraction sums) {
        aim(b, j);
        weights.read(first, j, column, count);
        Arrays.fill(column, count, roundUp(count), 0);
        if (k.variance() > 0) {
            sums.shared()[j] += contractTerm(k.variance(), scales, 0, roundUp(count), sums.sharedGradient(), j);
        }
        if (taskFrom < taskTo) {
            int from = roundDown(taskFrom);
            int to = roundUp(taskTo);
            sums.offset()[j] += keepTaskWeights(from, to);
            double variance = k.taskVariances()[task];
            if (variance > 0) {
                sums.task()[j] += contractTerm(variance, taskScales, from, to, sums.taskGradient(), j);
            }
        }
    }

    /** Zeroes the weights of other tasks' points, and returns the sum of the rest. */
    private double keepTaskWeights(int from, int to) {
        Arrays.fill(column, from, taskFrom, 0);
        Arrays.fill(column, taskTo, to, 0);
        int[] tasks = a.tasks();
        for (int i = taskFrom; mixed && i < taskTo; i++) {
            column[i] = tasks[first + i] == task ? column[i] : 0;
        }
        return Coordinates.sum(column, from, to);
    }

    private double contractTerm(double amplitude, double[] scale, int from, int to, double[] gradient, int j) {
        correlate(amplitude, scale, values, from, to);
        double sum = points.loops.weigh(column, values, slopes, from, to);
        points.addGradient(slopes, scale, from, to, gradient, j);
        return sum;
    }

    private void correlate(double amplitude, double[] scale, double[] out, int from, int to) {
        points.squaredDistances(scale, out, from, to);
        points.loops.correlate(shape, amplitude, out, slopes, from, to);
    }

    private void aim(Inputs b, int j) {
        points.aim(b, j);
        if (b.tasks()[j] == task) {
            return;
        }
        task = b.tasks()[j];
        int[] tasks = a.tasks();
        taskFrom = 0;
        taskTo = count;
        while (taskFrom < taskTo && tasks[first + taskFrom] != task) {
            taskFrom++;
        }
        while (taskFrom < taskTo && tasks[first + taskTo - 1] != task) {
            taskTo--;
        }
        mixed = false;
        for (int i = taskFrom; i < taskTo && !mixed; i++) {
            mixed = tasks[first + i] != task;
        }
    }
}
