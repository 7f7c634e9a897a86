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
    /** There are more folds only if these hold too few rows. */
    private static final int LEAST_FOLDS = 4;

    private static final int MOST_FOLDS = 6;

    /** A fold has at most this many rows of the task's better half, of which a third are told. */
    private static final int ROWS = 18;

    /** A warm start's few rows were all chosen for their promise, so this many count as good. */
    private static final int LEAST_ROWS = 12;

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
     * Returns the probability that the history says nothing, and then that each model suits it. The good rows decide
     * between the models. Whether any knows anything shows in how it ranks all rows: a correlation r over n of them is
     * worth n r² / 2 nats. One task cannot show that, and is given the benefit of the doubt.
     *
     * @param logPriors of the models, up to a constant
     */
    static double[] weights(List<Transfer> models, double[] logPriors, RecentTasks recent) {
        List<Fold> folds = folds(recent);
        // The models share nothing, and most of the time goes to fitting each, so they work side by side.
        List<List<Outcome>> outcomes = Parallel.each(
                models, model -> folds.stream().map(fold -> fold.run(model)).toList());
        double[] sums = logPriors.clone();
        Arrays.setAll(sums, m -> sums[m] + StrictMath.log(models.get(m).plausibility()));
        double[] agreements = new double[models.size()];
        int rows = 0;
        for (int fold = 0; fold < folds.size(); fold++) {
            int index = fold;
            List<Outcome> each = outcomes.stream().map(own -> own.get(index)).toList();
            Vectors.addTo(
                    sums,
                    WORTH,
                    LogScore.relative(each.stream().map(Outcome::scores).toList()));
            int unseen = folds.get(fold).unseen.size();
            Vectors.addTo(
                    agreements,
                    unseen,
                    each.stream().mapToDouble(Outcome::correlation).toArray());
            rows += unseen;
        }
        double useless = rows == 0 ? 0 : chanceOfNothing(agreements, rows);
        double total = Vectors.logSum(sums);
        Arrays.setAll(sums, model -> (1 - useless) * StrictMath.exp(sums[model] - total));
        return Vectors.concat(new double[] {useless}, sums);
    }

    /** The models' evidence is averaged, since the best of several shows some agreement even with noise. */
    private static double chanceOfNothing(double[] agreements, int rows) {
        double[] nats = Arrays.stream(agreements)
                .map(agreement -> Math.max(0, agreement) * agreement / rows / 2)
                .toArray();
        return 1 / (1 + StrictMath.exp(LOG_ODDS + Vectors.logSum(nats)) / nats.length);
    }

    private static List<Fold> folds(RecentTasks recent) {
        List<Fold> folds = new ArrayList<>();
        int count = recent.tasks().size();
        int most = count == 1 ? LEAST_FOLDS : Math.min(MOST_FOLDS, count);
        for (int fold = 0, seen = 0; fold < most && (fold < LEAST_FOLDS || seen < LEAST_FOLDS * ROWS); fold++) {
            int task = count == 1 ? 0 : count - 1 - fold;
            Samples rows = recent.tasks().get(task);
            seen += rows.size();
            int[] good = Ranks.top(rows.values(), Math.max((rows.size() + 1) / 2, Math.min(rows.size(), LEAST_ROWS)));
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
