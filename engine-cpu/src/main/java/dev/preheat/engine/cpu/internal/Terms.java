package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Inputs;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.KernelSums;
import java.util.ArrayList;
import java.util.IdentityHashMap;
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
        List<List<Backend.Term>> groups = bySupport(terms);
        KernelSums[] parts = new KernelSums[groups.size()];
        Tasks.run(
                parts.length,
                flops(terms, b),
                (g, tasks) -> parts[g] = SupportSums.at(groups.get(g), b, withGradients));
        KernelSums all = parts[0];
        for (int g = 1; g < parts.length; g++) {
            CpuMatrix.addTo(all.values(), 1, parts[g].values(), all.values().length);
            CpuMatrix.addTo(all.gradients(), 1, parts[g].gradients(), all.gradients().length);
        }
        return all;
    }

    private static List<List<Backend.Term>> bySupport(List<Backend.Term> terms) {
        List<List<Backend.Term>> groups = new ArrayList<>();
        IdentityHashMap<Inputs, List<Backend.Term>> known = new IdentityHashMap<>();
        for (Backend.Term term : terms) {
            List<Backend.Term> group = known.computeIfAbsent(term.points(), unused -> new ArrayList<>());
            if (group.isEmpty()) {
                groups.add(group);
            }
            group.add(term);
        }
        return groups;
    }

    private static double flops(List<Backend.Term> terms, Inputs b) {
        double rows = 0;
        for (Backend.Term term : terms) {
            rows += term.points().size();
        }
        return Assembly.ENTRY_FLOPS * rows * b.size();
    }
}
