package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.KernelSums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The {@link KernelSums} of terms on one support, all of task 0, with no matrix of covariances. Kernels with the same
 * lengthscales share their distances and the pass that turns slopes into gradients. One thread's working space.
 */
final class SupportSums {
    /** A stationary part of a term's covariance. */
    private record Part(int term, Shape shape, double amplitude) {}

    private record Metric(double[] scales, List<Part> parts) {}

    private final List<Backend.Term> terms;
    private final List<Metric> metrics = new ArrayList<>();
    private final Coordinates support;
    private final KernelSums sums;
    private final double[][] weights;
    private final double[] distances;
    private final double[] values;
    private final double[] slopes;
    private final double[] allSlopes;

    /** What each term's task offset adds, over the loaded points. */
    private final double[] offsets;

    private SupportSums(List<Backend.Term> terms, int columns, KernelSums sums) {
        this.terms = terms;
        this.sums = sums;
        Inputs points = terms.get(0).points();
        support = new Coordinates(points, points.size(), columns);
        weights = new double[terms.size()][];
        for (int t = 0; t < weights.length; t++) {
            Covariance k = terms.get(t).k();
            add(k.lengthscales(), new Part(t, Shape.of(k.kernel()), k.variance()));
            add(k.taskLengthscales(), new Part(t, Shape.of(k.kernel()), k.taskVariances()[0]));
            weights[t] = new double[support.room];
        }
        offsets = new double[terms.size()];
        distances = new double[support.room];
        values = new double[support.room];
        slopes = new double[support.room];
        allSlopes = new double[support.room];
    }

    /** Evaluates one or more terms that have the very same points. */
    static KernelSums at(List<Backend.Term> terms, Inputs b, boolean withGradients) {
        int rows = terms.get(0).points().size();
        int n = b.size();
        KernelSums sums = new KernelSums(new double[n], new double[withGradients ? b.coordinates().length : 0]);
        int width = Assembly.width(rows);
        Tasks.run(Tasks.pieces(n, width), (double) Assembly.ENTRY_FLOPS * terms.size() * rows * n, (task, tasks) -> {
            int first = task * width;
            int end = Math.min(n, first + width);
            SupportSums work = new SupportSums(terms, end - first, sums);
            for (int row = 0; row < rows; row += Coordinates.MOST) {
                work.addStrip(row, Math.min(Coordinates.MOST, rows - row), b, first, end);
            }
        });
        return sums;
    }

    private void add(double[] lengthscales, Part part) {
        if (part.amplitude == 0) {
            return;
        }
        double[] scales = Coordinates.scales(lengthscales);
        for (Metric metric : metrics) {
            if (Arrays.equals(metric.scales, scales)) {
                metric.parts.add(part);
                return;
            }
        }
        metrics.add(new Metric(scales, new ArrayList<>(List.of(part))));
    }

    private void addStrip(int row, int count, Inputs b, int first, int end) {
        support.load(row, count);
        int length = Coordinates.roundUp(count);
        for (int j = first; j < end; j++) {
            support.aim(b, j);
            for (int t = 0; t < weights.length; t++) {
                Region all = CpuMatrix.regionOf(terms.get(t).matrix());
                if (j == first || all.columns() > 1) {
                    all.read(row, all.columns() > 1 ? j : 0, weights[t], count);
                    Arrays.fill(weights[t], count, length, 0);
                    offsets[t] = terms.get(t).k().taskOffsets()[0] * Coordinates.sum(weights[t], 0, length);
                }
                sums.values()[j] += offsets[t];
            }
            for (Metric metric : metrics) {
                addMetric(metric, length, j);
            }
        }
    }

    private void addMetric(Metric metric, int length, int j) {
        support.squaredDistances(metric.scales, distances, 0, length);
        for (int p = 0; p < metric.parts.size(); p++) {
            Part part = metric.parts.get(p);
            double[] own = p == 0 ? allSlopes : slopes;
            System.arraycopy(distances, 0, values, 0, length);
            support.loops.correlate(part.shape, part.amplitude, values, own, 0, length);
            sums.values()[j] += support.loops.weigh(weights[part.term], values, own, 0, length);
            if (p > 0) {
                CpuMatrix.addTo(allSlopes, 1, slopes, length);
            }
        }
        if (sums.gradients().length > 0) {
            support.addGradient(allSlopes, metric.scales, 0, length, sums.gradients(), j);
        }
    }
}
