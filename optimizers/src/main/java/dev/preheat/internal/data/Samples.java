package dev.preheat.internal.data;

import dev.preheat.Goal;
import dev.preheat.PastTask;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.space.Domain;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The results of one task as the models see them. The arrays must not change.
 *
 * @param dimension features per point
 * @param coordinates the features, point after point
 * @param values in the objective's units, negated if need be so that higher is better
 * @param variances of the values; NaN where none is known
 */
public record Samples(int dimension, double[] coordinates, double[] values, double[] variances)
        implements Serializable {
    /** Returns a task as the models see it. */
    public static Samples of(PastTask task, Domain domain, Goal goal) {
        int n = task.size();
        int dimension = domain.dimension();
        boolean sameLayout = task.space().parameters().equals(domain.space().parameters());
        double[] coordinates = new double[Math.multiplyExact(n, dimension)];
        double[] values = new double[n];
        double[] variances = new double[n];
        for (int i = 0; i < n; i++) {
            if (sameLayout) {
                domain.encoding().write(task.row(i), coordinates, i * dimension);
            } else {
                System.arraycopy(translate(task, i, domain), 0, coordinates, i * dimension, dimension);
            }
            values[i] = goal.sign() * task.value(i) + 0.0;
            variances[i] = task.variance(i).orElse(Double.NaN);
        }
        return new Samples(dimension, coordinates, values, variances);
    }

    public static Samples empty(int dimension) {
        return new Samples(dimension, new double[0], new double[0], new double[0]);
    }

    public int size() {
        return values.length;
    }

    public double[] point(int i) {
        return Arrays.copyOfRange(coordinates, i * dimension, (i + 1) * dimension);
    }

    /** Returns a view of the points. */
    public List<double[]> points() {
        return new AbstractList<>() {
            @Override
            public double[] get(int i) {
                return point(i);
            }

            @Override
            public int size() {
                return values.length;
            }
        };
    }

    /** Returns the points of the {@code count} highest values, best first. */
    public List<double[]> bestPoints(int count) {
        return select(Ranks.top(values, count)).points();
    }

    /** Returns the listed results, in that order. */
    public Samples select(int[] rows) {
        double[] picked = new double[rows.length * dimension];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(coordinates, rows[i] * dimension, picked, i * dimension, dimension);
        }
        return new Samples(dimension, picked, Vectors.select(values, rows), Vectors.select(variances, rows));
    }

    /** Returns at most {@code count} results, drawn at random and always the same. */
    public Samples sample(int count) {
        int[] rows = IntStream.range(0, size()).toArray();
        return size() <= count
                ? this
                : select(Arrays.copyOf(ArraySampler.shuffle(Streams.of(size(), "sample", 0), rows), count));
    }

    /** Returns the first {@code count} results. */
    public Samples head(int count) {
        return new Samples(
                dimension,
                Arrays.copyOf(coordinates, count * dimension),
                Arrays.copyOf(values, count),
                Arrays.copyOf(variances, count));
    }

    /** Returns these results, with a fixed noise variance, if there is one, where they state none. */
    public Samples withNoise(OptionalDouble noise) {
        return noise.isEmpty()
                ? this
                : withVariances(Arrays.stream(variances)
                        .map(variance -> Double.isNaN(variance) ? noise.getAsDouble() : variance)
                        .toArray());
    }

    public Samples withVariances(double[] others) {
        return new Samples(dimension, coordinates, values, others);
    }

    /** Returns these results and one more. */
    public Samples plus(double[] point, double value, double variance) {
        return new Samples(
                dimension,
                Vectors.concat(coordinates, point),
                Vectors.concat(values, value),
                Vectors.concat(variances, variance));
    }

    /** Returns whether these are exactly the other results. */
    public boolean sameAs(Samples other) {
        return size() == other.size() && startsWith(other);
    }

    /** Returns whether these results begin with exactly those of {@code prefix}. */
    public boolean startsWith(Samples prefix) {
        int n = prefix.size();
        return n <= size()
                && Arrays.equals(values, 0, n, prefix.values, 0, n)
                && Arrays.equals(variances, 0, n, prefix.variances, 0, n)
                && Arrays.equals(coordinates, 0, n * dimension, prefix.coordinates, 0, n * dimension);
    }

    private static double[] translate(PastTask task, int i, Domain domain) {
        try {
            return domain.encode(task.point(i));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "past task \"" + task.name() + "\", result " + (i + 1) + ": " + e.getMessage(), e);
        }
    }
}
