package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.model.Transfer;
import dev.preheat.internal.surrogate.base.RecentTasks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Rehearses today on the latest past tasks. Each in turn is hidden from the models, which are then told a few of its good
 * results and predict some others. A task that is the only one has a part of its rows hidden instead.
 */
final class HeldOut {
    private static final int FOLDS = 4;

    /** A fold has at most this many rows of the task's better half, of which a third are told. */
    private static final int ROWS = 18;

    /** A task's rows are far from independent, so a fold counts as this many results. */
    private static final double WORTH = 2;

    private HeldOut() {}

    /** Returns the logarithm of each model's weight, up to a constant. */
    static double[] logWeights(List<Transfer> models, RecentTasks recent) {
        double[] sums = new double[models.size()];
        int count = recent.tasks().size();
        for (int fold = 0; fold < (count == 1 ? FOLDS : Math.min(FOLDS, count)); fold++) {
            Interrupts.check("testing the models on past tasks");
            int task = count == 1 ? 0 : count - 1 - fold;
            Samples rows = recent.tasks().get(task);
            int[] good = Ranks.top(rows.values(), (rows.size() + 1) / 2);
            ArraySampler.shuffle(Streams.of(0, "held out", fold), good);
            int[] hidden = Arrays.copyOf(good, Math.min(ROWS, count == 1 ? rows.size() / 5 : good.length));
            if (hidden.length > 0) {
                int[] kept = IntStream.range(0, count == 1 ? rows.size() : 0)
                        .filter(row -> IntStream.of(hidden).noneMatch(other -> other == row))
                        .toArray();
                Vectors.addTo(sums, WORTH, scores(models, task, kept, rows.select(hidden)));
            }
        }
        return sums;
    }

    private static double[] scores(List<Transfer> models, int task, int[] kept, Samples hidden) {
        int told = hidden.size() / 3;
        Samples tested = hidden.select(IntStream.range(told, hidden.size()).toArray());
        List<double[]> scores = new ArrayList<>();
        for (Transfer model : models) {
            try (Surrogate blind = model.hiding(task, kept)) {
                scores.add(LogScore.of(blind.given(hidden.head(told)), tested, Double.NEGATIVE_INFINITY));
            }
        }
        return LogScore.relative(scores);
    }
}
