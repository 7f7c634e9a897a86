package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Resource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A process that remembers the moments of the last few long lists of points, and the covariance among each. It gives
 * the very bits that the process would, so it changes nothing but the time. The process must not change meanwhile.
 */
public final class Remembering implements GaussianProcess, Resource {
    /** Shorter lists are a search's passing points. */
    private static final int LEAST_POINTS = 8;

    /** Between two uses of the candidates come the pending points and up to three rounds of neighbours. */
    private static final int MOST_LISTS = 5;

    private static final class Entry {
        final Moments moments;

        @Nullable
        Matrix covariance;

        Entry(Moments moments) {
            this.moments = moments;
        }

        void close() {
            moments.close();
            if (covariance != null) {
                covariance.close();
            }
        }
    }

    private final GaussianProcess process;

    /** The last to be used comes first. */
    private final List<Entry> entries = new ArrayList<>();

    public Remembering(GaussianProcess process) {
        this.process = process;
    }

    GaussianProcess process() {
        return process;
    }

    @Override
    public Engine engine() {
        return process.engine();
    }

    @Override
    public Moments at(Functionals functionals) {
        if (functionals.size() < LEAST_POINTS || !functionals.arePoints()) {
            return process.at(functionals);
        }
        Entry entry = entries.stream()
                .filter(known -> same(known.moments.functionals().nodes(), functionals.nodes()))
                .findFirst()
                .orElseGet(() -> new Entry(process.at(functionals)));
        entries.remove(entry);
        entries.add(0, entry);
        if (entries.size() > MOST_LISTS) {
            entries.remove(MOST_LISTS).close();
        }
        return entry.moments.copy(functionals);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A copy shares its original's array of means.
    public Matrix covariance(Moments rows, Moments columns) {
        for (Entry entry : entries) {
            if (rows == columns && rows.means() == entry.moments.means()) {
                if (entry.covariance == null) {
                    entry.covariance = process.covariance(rows, columns);
                }
                return entry.covariance.copy();
            }
        }
        return process.covariance(rows, columns);
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        return process.gradient(points, by);
    }

    @Override
    public Probe probe(List<double[]> points, @Nullable Moments anchors) {
        return process.probe(points, anchors);
    }

    @Override
    public MeanFunction mean() {
        return process.mean();
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        return process.covarianceWith(points, weights);
    }

    @Override
    public double cost() {
        return process.cost();
    }

    @Override
    public @Nullable Covariance kernel() {
        return process.kernel();
    }

    @Override
    public void close() {
        entries.forEach(Entry::close);
        entries.clear();
    }

    private static boolean same(List<double[]> a, List<double[]> b) {
        return a.size() == b.size() && IntStream.range(0, a.size()).allMatch(i -> Arrays.equals(a.get(i), b.get(i)));
    }
}
