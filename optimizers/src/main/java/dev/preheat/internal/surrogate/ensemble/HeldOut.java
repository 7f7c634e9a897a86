package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Parallel;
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

    private record Fold(int task, int[] kept, Samples told, Samples tested) {
        double[] scores(Transfer model) {
            try (Surrogate blind = model.hiding(task, kept)) {
                return LogScore.of(blind.given(told), tested, Double.NEGATIVE_INFINITY);
            }
        }
    }

    private HeldOut() {}

    /** Returns the logarithm of each model's weight, up to a constant. */
    static double[] logWeights(Transfer first, Transfer second, RecentTasks recent) {
        List<Fold> folds = folds(recent);
        // The models share nothing, and most of the time goes to fitting each, so they work side by side.
        List<List<double[]>> scores = Parallel.both(
                () -> folds.stream().map(fold -> fold.scores(first)).toList(),
                () -> folds.stream().map(fold -> fold.scores(second)).toList());
        double[] sums = new double[2];
        for (int fold = 0; fold < folds.size(); fold++) {
            Vectors.addTo(
                    sums,
                    WORTH,
                    LogScore.relative(
                            List.of(scores.get(0).get(fold), scores.get(1).get(fold))));
        }
        return sums;
    }

    private static List<Fold> folds(RecentTasks recent) {
        List<Fold> folds = new ArrayList<>();
        int count = recent.tasks().size();
        for (int fold = 0; fold < (count == 1 ? FOLDS : Math.min(FOLDS, count)); fold++) {
            int task = count == 1 ? 0 : count - 1 - fold;
            Samples rows = recent.tasks().get(task);
            int[] good = Ranks.top(rows.values(), (rows.size() + 1) / 2);
            ArraySampler.shuffle(Streams.of(0, "held out", fold), good);
            int[] hidden = Arrays.copyOf(good, Math.min(ROWS, count == 1 ? rows.size() / 5 : good.length));
            int[] kept = IntStream.range(0, count == 1 ? rows.size() : 0)
                    .filter(row -> IntStream.of(hidden).noneMatch(other -> other == row))
                    .toArray();
            int told = hidden.length / 3;
            if (hidden.length > 0) {
                folds.add(new Fold(
                        task,
                        kept,
                        rows.select(Arrays.copyOf(hidden, told)),
                        rows.select(Arrays.copyOfRange(hidden, told, hidden.length))));
            }
        }
        return folds;
    }
}
