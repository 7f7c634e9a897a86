package dev.preheat.internal.gp;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Projection;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Functionals as one {@link GaussianProcess} sees them, with the solves that their covariances need already done. Valid
 * until that process changes.
 *
 * @param roundings how much of each variance may be the rounding error of a subtraction
 * @param columns what the process keeps, a column for each functional
 * @param parts the same functionals as seen by the processes that this one is built from
 */
public record Moments(
        Functionals functionals,
        double[] means,
        double[] variances,
        double[] roundings,
        @Nullable Matrix columns,
        List<Moments> parts)
        implements Resource {
    /** The subtraction that gives a variance is good to about this share of the variance before it. */
    private static final double ROUNDING = 1e-15;

    public int size() {
        return means.length;
    }

    public Marginals marginals() {
        return new Marginals(means, variances);
    }

    /** Returns the columns of a process that always keeps some. */
    public Matrix kept() {
        return Objects.requireNonNull(columns);
    }

    /** Returns how much of a variance may be rounding error, once something has been subtracted from it. */
    static double rounding(double variance) {
        return Math.max(Double.MIN_NORMAL, ROUNDING * variance);
    }

    /** Returns the {@link #roundings} once something more has been subtracted, as a conditioning or a factoring does. */
    double[] errors() {
        double[] errors = new double[size()];
        Arrays.setAll(errors, i -> Math.max(roundings[i], rounding(variances[i])));
        return errors;
    }

    /** Returns these moments after a conditioning, whose columns are {@code solved}. */
    Moments explainedBy(Matrix solved, Projection change, List<Moments> from) {
        double[] newMeans = new double[size()];
        double[] left = new double[size()];
        double[] errors = errors();
        Arrays.setAll(newMeans, i -> means[i] + change.products()[i]);
        Arrays.setAll(left, i -> Math.max(errors[i], variances[i] - change.squares()[i]));
        return new Moments(functionals, newMeans, left, errors, solved, from);
    }

    /** Returns a copy with matrices of its own, as the moments of equal functionals. It shares the arrays. */
    @SuppressWarnings("ReferenceEquality") // A part may look at other functionals, which then stay.
    Moments copy(Functionals equal) {
        try (Scope scope = new Scope()) {
            Matrix own = columns == null ? null : scope.own(columns.copy());
            List<Moments> copies = parts.stream()
                    .map(part -> scope.own(part.copy(part.functionals == functionals ? equal : part.functionals)))
                    .toList();
            scope.releaseAll();
            return new Moments(equal, means, variances, roundings, own, copies);
        }
    }

    /** Returns a copy of these points followed by others of the same process. */
    Moments followedBy(Moments more, Engine engine) {
        try (Scope scope = new Scope()) {
            Matrix both = columns == null ? null : scope.own(engine.zeros(columns.rows(), size() + more.size()));
            if (both != null) {
                both.setBlock(0, 0, kept());
                both.setBlock(0, size(), more.kept());
            }
            List<Moments> joined = IntStream.range(0, parts.size())
                    .mapToObj(p -> scope.own(parts.get(p).followedBy(more.parts.get(p), engine)))
                    .toList();
            scope.releaseAll();
            return new Moments(
                    Functionals.of(Stream.concat(functionals.nodes().stream(), more.functionals.nodes().stream())
                            .toList()),
                    Vectors.concat(means, more.means),
                    Vectors.concat(variances, more.variances),
                    Vectors.concat(roundings, more.roundings),
                    both,
                    joined);
        }
    }

    /** Adds α AᵀB to a covariance, where A are these columns and B the other's. */
    @SuppressWarnings("ReferenceEquality") // The very same matrix makes the product symmetric.
    void addProduct(Matrix covariance, double alpha, Moments other) {
        if (columns != null && columns == other.columns) {
            covariance.addGram(alpha, columns, Op.TRANSPOSED);
        } else if (columns != null) {
            covariance.addProduct(alpha, columns, Op.TRANSPOSED, other.kept(), Op.PLAIN);
        }
    }

    @Override
    public void close() {
        if (columns != null) {
            columns.close();
        }
        parts.forEach(Moments::close);
    }
}
