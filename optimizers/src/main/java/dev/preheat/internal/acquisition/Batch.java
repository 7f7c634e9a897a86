package dev.preheat.internal.acquisition;

import dev.preheat.internal.Resource;
import dev.preheat.internal.gp.FeatureProcess;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Mixture;
import dev.preheat.internal.gp.ProcessSum;
import dev.preheat.internal.gp.Remembering;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Work that the {@link Step}s of one request share, since only their pending trials differ. Each would have computed
 * the same on its own, so a batch equals its trials asked for one by one.
 */
public final class Batch implements Resource {
    private final Map<List<Integer>, List<double[]>> lists = new HashMap<>();
    private final Map<GaussianProcess, Remembering> processes = new HashMap<>();
    private final Set<GaussianProcess> used = new HashSet<>();

    /** Returns the points under a key, finding them the first time. */
    List<double[]> points(List<Integer> key, Supplier<List<double[]>> find) {
        List<double[]> points = lists.get(key);
        if (points == null) {
            points = find.get();
            lists.put(key, points);
        }
        return points;
    }

    /** Returns a process that keeps its solves from score to score and from step to step. A sum is made anew for each, but its parts last. */
    GaussianProcess remembering(GaussianProcess process) {
        if (process instanceof FeatureProcess) {
            return process;
        }
        if (process instanceof ProcessSum sum) {
            return sum.map(this::remembering);
        }
        if (process instanceof Mixture mixture) {
            return new Mixture(mixture.within().map(this::remembering));
        }
        used.add(process);
        return processes.computeIfAbsent(process, Remembering::new);
    }

    /** Forgets the processes that the step now ending did not use. */
    void endStep() {
        processes.entrySet().removeIf(entry -> {
            boolean stale = !used.contains(entry.getKey());
            if (stale) {
                entry.getValue().close();
            }
            return stale;
        });
        used.clear();
    }

    @Override
    public void close() {
        used.clear();
        endStep();
    }
}
