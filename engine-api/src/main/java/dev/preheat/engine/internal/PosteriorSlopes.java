package dev.preheat.engine.internal;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A posterior's moments at many points, in one call, and the gradients of any score of them in another. With a history
 * and a current task, the two take a device 12 launches and two waits.
 *
 * <p>The process has been conditioned on one {@link Layer} after another. Layer s turns a point x into the column wₛ =
 * Gₛ Lₛ⁻¹(kₛ(Xₛ, x) − Vₛᵀ[w₀; …; wₛ₋₁]). With w all of them stacked, and z likewise, the mean gains wᵀz and the covariance of
 * two points loses w(x)ᵀw(x′). All points are of task 0. The matrices and factors given must outlive this object and its
 * passes, and one thread at a time may call.
 */
public final class PosteriorSlopes implements AutoCloseable {
    /**
     * Points with their covariance function, and their columns in some layers.
     *
     * @param columns a matrix for each of the first layers, with a column for each point
     */
    public record Solved(Covariance k, Inputs points, List<Matrix> columns) {}

    /**
     * One conditioning.
     *
     * @param observed X, solved in all earlier layers: V
     * @param factor L
     * @param gain G, a square; null for the identity
     * @param whitened z
     */
    public record Layer(
            Solved observed, Factor factor, @Nullable Matrix gain, Matrix whitened) {}

    private record Stage(
            Solved observed,
            int first,
            Backend.@Nullable Dense explained,
            Backend.Triangle factor,
            Backend.@Nullable Dense gain) {
        int size() {
            return observed.points.size();
        }
    }

    private final Engine engine;
    private final Backend backend;
    private final Storages copies = new Storages();
    private final List<Stage> stages = new ArrayList<>();
    private final @Nullable Solved anchors;
    private final Backend.@Nullable Dense anchorColumns;
    private final Backend.Dense z;
    private final int height;

    /** This object until it closes, and each open pass. The copies last while there is any. */
    private int holders = 1;

    private boolean closed;

    /**
     * Prepares for any number of calls.
     *
     * @param layers one or more
     * @param anchors fixed points, solved in all layers; null if scores depend on no covariance
     */
    public PosteriorSlopes(Engine engine, List<Layer> layers, @Nullable Solved anchors) {
        Handles handles = Handles.get();
        this.engine = engine;
        this.anchors = anchors;
        backend = handles.backend(engine);
        try {
            int first = 0;
            for (Layer layer : layers) {
                int size = layer.observed.points.size();
                Shapes.same("rows of a factor", layer.factor.size(), size);
                Backend.Dense gain = layer.gain == null ? null : stacked(List.of(layer.gain), size, size);
                Backend.Dense explained = first == 0 ? null : stacked(layer.observed.columns, first, size);
                Shapes.requireTaskZero(layer.observed.k, layer.observed.points);
                stages.add(new Stage(layer.observed, first, explained, handles.storage(engine, layer.factor), gain));
                first += size;
            }
            height = first;
            z = stacked(layers.stream().map(Layer::whitened).toList(), height, 1);
            anchorColumns = anchors == null ? null : stacked(anchors.columns, height, anchors.points.size());
        } catch (RuntimeException e) {
            copies.close();
            throw e;
        }
    }

    /** Returns the moments at some points, which the caller closes. They may outlive this object. */
    public Pass at(Inputs x) {
        Shapes.requireTaskZero(stages.get(0).observed.k, x);
        if (closed) {
            throw new IllegalStateException("these slopes are closed");
        }
        Storages work = new Storages();
        holders++;
        work.<Backend.Storage>own(this::letGo);
        try {
            return new Pass(x, work);
        } catch (RuntimeException e) {
            work.close();
            throw e;
        }
    }

    /** The way out to some points' moments, with what the way back needs. */
    public final class Pass implements AutoCloseable {
        private final Inputs x;
        private final Storages work;
        private final Backend.Dense w;

        /** Each matrix holds covariances on the way out, and the derivatives by them on the way back. */
        private final List<Backend.Term> terms = new ArrayList<>();

        private final Projection moments;
        private final double[] covariances;
        private boolean spent;

        private Pass(Inputs x, Storages work) {
            this.x = x;
            this.work = work;
            int q = x.size();
            w = work.own(backend.allocate(height, q));
            for (Stage stage : stages) {
                Backend.Dense own = stage.gain == null
                        ? w.window(stage.first, 0, stage.size(), q)
                        : work.own(backend.allocate(stage.size(), q));
                terms.add(new Backend.Term(stage.observed.k, stage.observed.points, own));
            }
            if (anchors != null) {
                terms.add(new Backend.Term(
                        anchors.k, anchors.points, work.own(backend.allocate(anchors.points.size(), q))));
            }
            backend.assemble(terms, x);
            for (int s = 0; s < stages.size(); s++) {
                forward(stages.get(s), terms.get(s).matrix(), w, q);
            }
            Supplier<double[]> later = () -> new double[0];
            if (anchorColumns != null) {
                Backend.Dense cross = terms.get(stages.size()).matrix();
                cross.addProduct(-1, anchorColumns, TRANSPOSED, w, PLAIN);
                later = cross.downloadLater();
            }
            moments = Projection.of(w, z);
            covariances = later.get();
        }

        public Projection moments() {
            return moments;
        }

        /** Returns the covariance with each anchor, point after point. */
        public double[] covariances() {
            return covariances;
        }

        /** Returns the gradient of each point's score by that point, from its derivatives by the moments. Call it once. */
        public double[] gradient(double[] byMean, double[] byVariance, double[] byCovariance) {
            int q = x.size();
            Shapes.same("derivatives by means", byMean.length, q);
            Shapes.same("derivatives by variances", byVariance.length, q);
            Shapes.same("derivatives by covariances", byCovariance.length, covariances.length);
            if (spent) {
                throw new IllegalStateException("this pass is closed, or has given its gradient");
            }
            spent = true;
            w.combineColumns(Arrays.stream(byVariance).map(v -> -2 * v).toArray(), z, byMean);
            if (anchorColumns != null) {
                Backend.Dense cross = terms.get(stages.size()).matrix();
                cross.write(byCovariance);
                w.addProduct(-1, anchorColumns, PLAIN, cross, PLAIN);
            }
            for (int s = stages.size() - 1; s >= 0; s--) {
                backward(stages.get(s), terms.get(s).matrix(), w, q);
            }
            return backend.sums(terms, x, true).gradients();
        }

        @Override
        public void close() {
            spent = true;
            work.close();
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            letGo();
        }
    }

    private void letGo() {
        if (--holders == 0) {
            copies.close();
        }
    }

    private static void forward(Stage stage, Backend.Dense own, Backend.Dense w, int q) {
        if (stage.explained != null) {
            own.addProduct(-1, stage.explained, TRANSPOSED, w.window(0, 0, stage.first, q), PLAIN);
        }
        stage.factor.solve(own, PLAIN);
        if (stage.gain != null) {
            w.window(stage.first, 0, stage.size(), q).setProduct(stage.gain, PLAIN, own, PLAIN);
        }
    }

    private static void backward(Stage stage, Backend.Dense own, Backend.Dense w, int q) {
        if (stage.gain != null) {
            own.setProduct(stage.gain, TRANSPOSED, w.window(stage.first, 0, stage.size(), q), PLAIN);
        }
        stage.factor.solve(own, TRANSPOSED);
        if (stage.explained != null) {
            w.window(0, 0, stage.first, q).addProduct(-1, stage.explained, PLAIN, own, PLAIN);
        }
    }

    /** Returns the matrices one above another, which takes a copy unless there is only one. */
    private Backend.Dense stacked(List<Matrix> parts, int rows, int columns) {
        Shapes.same("rows in all layers", parts.stream().mapToInt(Matrix::rows).sum(), rows);
        parts.forEach(part -> Shapes.same("columns in a layer", part.columns(), columns));
        if (parts.size() == 1) {
            return Handles.get().storage(engine, parts.get(0));
        }
        Backend.Dense all = copies.own(backend.allocate(rows, columns));
        int row = 0;
        for (Matrix part : parts) {
            all.setBlock(row, 0, Handles.get().storage(engine, part));
            row += part.rows();
        }
        return all;
    }
}
