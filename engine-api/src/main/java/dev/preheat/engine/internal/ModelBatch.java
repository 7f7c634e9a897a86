package dev.preheat.engine.internal;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Many small, independent Gaussian processes of mean zero, each conditioned on its own points, and worked on together:
 * no operation's launches or waits depend on their number. All points are of task 0.
 *
 * <p>Legend: for model t, Lₜ Lₜᵀ = kₜ(Xₜ, Xₜ) + noise, zₜ = Lₜ⁻¹yₜ and wₜ(x) = Lₜ⁻¹kₜ(Xₜ, x). cuBLAS batches only equal
 * shapes, so on a device every Lₜ is padded with the identity to the size of the largest.
 */
public final class ModelBatch implements AutoCloseable {
    /** Bounds the matrices that {@link #beliefs} works on at once to 256 MB. */
    private static final long MOST_ENTRIES = 32L << 20;

    /** What is kept of a model besides L: z, and the mean's weights L⁻ᵀz. */
    record Model(Covariance k, Inputs points, double[] whitened, double[] weights) {}

    /** One model's joint belief about some points. */
    public record Joint(double[] means, double[] covariance) {}

    private final Engine engine;
    private final Matrix storage;
    private final Map<Integer, Model> models = new HashMap<>();

    /** Makes room for so many models, numbered from 0, of at most so many points each. */
    public ModelBatch(Engine engine, int count, int mostPoints) {
        if (count < 1 || mostPoints < 1) {
            throw new IllegalArgumentException("a batch needs room for at least one model of one point");
        }
        this.engine = engine;
        int width = Math.multiplyExact(count, mostPoints);
        storage = Handles.get()
                .matrix(engine, Handles.get().backend(engine).allocate(mostPoints, width), mostPoints, width);
    }

    /**
     * Makes model {@code t} a process conditioned on noisy values, in place of any other. One model is too small for a
     * device, so the CPU factors it. Sums that include the earlier model must not be used again.
     */
    public void set(int t, Covariance k, Inputs points, double[] noise, double[] values) {
        Shapes.requireTaskZero(k, points);
        int n = points.size();
        if (t < 0 || t >= storage.columns() / storage.rows() || n > storage.rows()) {
            throw new IllegalArgumentException("the batch has no room for model " + t + " of " + n + " points");
        }
        Engine host = Placing.host(engine);
        try (Factor factor = host.factor(k, points, noise);
                Matrix lower = factor.lower();
                Matrix solved = host.upload(n, 1, values)) {
            factor.solve(solved);
            double[] whitened = solved.download();
            factor.solveTransposed(solved);
            models.put(t, new Model(k, points, whitened, solved.download()));
            int side = height(t);
            double[] entries = lower.download();
            double[] padded = new double[side * side];
            for (int j = 0; j < side; j++) {
                if (j < n) {
                    System.arraycopy(entries, j * n, padded, j * side, n);
                } else {
                    padded[j * side + j] = 1;
                }
            }
            lower(t).write(padded);
        }
    }

    public Engine engine() {
        return engine;
    }

    /** Returns the listed models' beliefs about the same points. */
    public List<Joint> beliefs(int[] which, Inputs x) {
        int turn = (int) Math.max(1, MOST_ENTRIES / (storage.rows() + x.size()) / x.size());
        List<Joint> beliefs = new ArrayList<>();
        for (int from = 0; from < which.length; from += turn) {
            int[] some = Arrays.copyOfRange(which, from, Math.min(which.length, from + turn));
            double[] ones = new double[some.length];
            Arrays.fill(ones, 1);
            beliefs.addAll(sum(some, ones).beliefs(x));
        }
        return beliefs;
    }

    /** Returns Σᵢ factors[i] · model number which[i], for one or more positive factors. It holds no engine memory. */
    public ModelSum sum(int[] which, double[] factors) {
        Shapes.same("number of factors", factors.length, which.length);
        return new ModelSum(this, which, factors);
    }

    @Override
    public void close() {
        storage.close();
    }

    Model model(int t) {
        Model model = models.get(t);
        if (model == null) {
            throw new IllegalArgumentException("model " + t + " has not been set");
        }
        return model;
    }

    /** Returns the side of Lₜ, with its padding. */
    int height(int t) {
        return engine.isAccelerator() ? storage.rows() : model(t).points.size();
    }

    Backend.Dense lower(int t) {
        return Handles.get().storage(engine, storage).window(0, t * storage.rows(), height(t), height(t));
    }
}
