package dev.preheat.internal.gp;

import dev.preheat.engine.Inputs;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Linear functionals of the objective: its values at points, or its averages over a random input. Each is the plain
 * average of its values at some nodes, and all have their nodes at the same offsets.
 */
public final class Functionals {
    private final int size;
    private final List<double[]> nodes;
    private final @Nullable KernelIntegrals exact;

    /** A model's observed points are asked for at every step of every search. */
    private @Nullable Warped last;

    private record Warped(InputWarp warp, Inputs inputs) {}

    /**
     * Creates {@code size} functionals.
     *
     * @param nodes the first node of every functional, then the second, and so on; they must not change
     * @param exact closed forms that take the place of the nodes for a kernel with no input warp
     */
    public Functionals(int size, List<double[]> nodes, @Nullable KernelIntegrals exact) {
        this.size = size;
        this.nodes = nodes;
        this.exact = exact;
    }

    /** Returns the values at some points. */
    public static Functionals of(List<double[]> points) {
        return new Functionals(points.size(), points, null);
    }

    public int size() {
        return size;
    }

    public List<double[]> nodes() {
        return nodes;
    }

    public @Nullable KernelIntegrals exact() {
        return exact;
    }

    public boolean arePoints() {
        return nodes.size() == size;
    }

    /** Returns each functional's average of a function with any number of values, which come point after point. */
    public double[] average(Function<List<double[]>, double[]> function) {
        double[] values = function.apply(nodes);
        if (arePoints()) {
            return values;
        }
        int count = nodes.size() / size;
        double[] averages = new double[values.length / count];
        for (int i = 0; i < values.length; i++) {
            averages[i % averages.length] += values[i] / count;
        }
        return averages;
    }

    /** Returns all nodes, warped. */
    Inputs inputs(InputWarp warp) {
        Warped known = last;
        if (known == null || !Arrays.equals(known.warp.stretches(), warp.stretches())) {
            known = new Warped(warp, warp.apply(Vectors.flatten(nodes)));
            last = known;
        }
        return known.inputs;
    }

    KernelIntegrals integrals(InputWarp warp) {
        if (arePoints()) {
            return new KernelIntegrals.Points(inputs(warp));
        }
        return exact != null && warp.isIdentity()
                ? exact
                : new KernelIntegrals.Quadrature(IntStream.range(0, nodes.size() / size)
                        .mapToObj(node -> of(nodes.subList(node * size, (node + 1) * size))
                                .inputs(warp))
                        .toList());
    }
}
