package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.KernelSums;
import java.util.List;

/** Many covariances with the same points b. Threads share out the terms, and a large term shares out its own tiles. */
final class Terms {
    private Terms() {}

    static void assemble(List<Backend.Term> terms, Inputs b) {
        Tasks.run(terms.size(), flops(terms, b), (t, tasks) -> {
            Backend.Term term = terms.get(t);
            Assembly.assemble(term.k(), term.points(), b, CpuMatrix.regionOf(term.matrix()));
        });
    }

    static KernelSums sums(List<Backend.Term> terms, Inputs b, boolean withGradients) {
        KernelSums[] parts = new KernelSums[terms.size()];
        Tasks.run(parts.length, flops(terms, b), (t, tasks) -> parts[t] = sums(terms.get(t), b, withGradients));
        for (int t = 1; t < parts.length; t++) {
            add(parts[0].values(), 1, parts[t].values());
            add(parts[0].gradients(), 1, parts[t].gradients());
        }
        return parts[0];
    }

    private static KernelSums sums(Backend.Term term, Inputs b, boolean withGradients) {
        Region weights = CpuMatrix.regionOf(term.matrix()).repeatedTo(b.size());
        if (!withGradients) {
            return new KernelSums(Assembly.sums(term.k(), term.points(), b, weights), new double[0]);
        }
        Contraction sums = Assembly.contract(term.k(), term.points(), b, weights);
        add(sums.shared(), 1, sums.task());
        add(sums.shared(), term.k().taskOffsets()[0], sums.offset());
        add(sums.sharedGradient(), 1, sums.taskGradient());
        return new KernelSums(sums.shared(), sums.sharedGradient());
    }

    private static double flops(List<Backend.Term> terms, Inputs b) {
        double rows = 0;
        for (Backend.Term term : terms) {
            rows += term.points().size();
        }
        return Assembly.ENTRY_FLOPS * rows * b.size();
    }

    private static void add(double[] sum, double factor, double[] values) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * values[i];
        }
    }
}
