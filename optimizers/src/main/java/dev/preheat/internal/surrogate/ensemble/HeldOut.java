package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Parallel;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.model.Belief;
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

    /** The prior odds that a history says something, times the price in likelihood of fitting a correlation. */
    private static final double LOG_ODDS = StrictMath.log(0.3);

    /** How a model did on a fold: its scores of the good rows, and its correlation with the ranks of all that it was not told. */
    private record Outcome(double[] scores, double correlation) {}

    private record Fold(int task, int[] kept, Samples told, Samples tested, Samples unseen) {
        Outcome run(Transfer model) {
            try (Surrogate blind = model.hiding(task, kept)) {
                Belief belief = blind.given(told);
                double correlation = Ranks.correlation(belief.mean(false).scores(unseen.points()), unseen.values());
                return new Outcome(LogScore.of(belief, tested, Double.NEGATIVE_INFINITY), correlation);
            }
        }
    }

    private HeldOut() {}

    /**
     * Returns the probabilities that the history says nothing, that the first model suits it, and that the second does. The
     * good rows decide between the models. Whether either knows anything shows in how it ranks all rows: a correlation r over
     * n of them is worth n r² / 2 nats. One task cannot show that, and is given the benefit of the doubt.
     */
    static double[] weights(Transfer first, Transfer second, RecentTasks recent) {
        List<Fold> folds = folds(recent);
        // The models share nothing, and most of the time goes to fitting each, so they work side by side.
        List<List<Outcome>> outcomes = Parallel.both(
                () -> folds.stream().map(fold -> fold.run(first)).toList(),
                () -> folds.stream().map(fold -> fold.run(second)).toList());
        double[] sums = new double[2];
        double[] agreements = new double[2];
        int rows = 0;
        for (int fold = 0; fold < folds.size(); fold++) {
            Outcome a = outcomes.get(0).get(fold);
            Outcome b = outcomes.get(1).get(fold);
            Vectors.addTo(sums, WORTH, LogScore.relative(List.of(a.scores, b.scores)));
            int unseen = folds.get(fold).unseen.size();
            Vectors.addTo(agreements, unseen, new double[] {a.correlation, b.correlation});
            rows += unseen;
        }
        double agreement = Math.max(0, Ranks.quantile(agreements, 1));
        double useless = rows == 0 ? 0 : 1 / (1 + StrictMath.exp(LOG_ODDS + agreement * agreement / rows / 2));
        double share = 1 / (1 + StrictMath.exp(sums[1] - sums[0]));
        return new double[] {useless, (1 - useless) * share, (1 - useless) * (1 - share)};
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
                        rows.select(Arrays.copyOfRange(hidden, told, hidden.length)),
                        rows.select(IntStream.range(0, count == 1 ? 0 : rows.size())
                                .filter(row -> Arrays.stream(hidden, 0, told).noneMatch(other -> other == row))
                                .toArray())));
            }
        }
        return folds;
    }
}
