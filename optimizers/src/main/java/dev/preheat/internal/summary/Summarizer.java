package dev.preheat.internal.summary;

import dev.preheat.engine.Inputs;
import dev.preheat.engine.internal.Placing;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Archived;
import dev.preheat.internal.data.Costs;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.data.Survey.Drawn;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PastPosterior;
import dev.preheat.internal.space.Encoding;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Makes the summary of a history, taking from the cache whatever is there. The bits are the same either way. */
public final class Summarizer {
    private static final Logger LOG = System.getLogger(Summarizer.class.getName());

    static final String STAGE = "summarizing the history";
    private static final String PLACING = "placing inducing points";

    private final Setup setup;
    private final Encoding encoding;
    private final SurveyedPast past;
    /** The most inducing points; a smooth kernel may need fewer. */
    private final int count;

    private final Plan plan;
    private final String planKey;
    private final long localRows;
    private long rowsDone;

    private Summarizer(Setup setup, SurveyedPast past, Hyperparameters hyper) {
        this.setup = setup;
        this.past = past;
        encoding = setup.domain().encoding();
        localRows = past.local().stream().mapToLong(Drawn::size).sum();
        Plan unplaced = past.plan(hyper);
        double speedup = Placing.speedup(setup.engine());
        long free = setup.engine().freeBytes();
        count = Costs.points(past.survey(), speedup, free);
        int wanted = Costs.points(past.survey(), speedup, Long.MAX_VALUE);
        if (count < wanted) {
            Placing.yieldIfReplaceable(setup.engine(), "the summary", Costs.bytes(wanted));
            LOG.log(
                    Level.WARNING,
                    String.format(
                            Locale.ROOT,
                            "the summary has at most %,d inducing points in place of %,d, because the %s engine has only"
                                    + " %.2f GB free; suggestions will differ from those of a run with more",
                            count,
                            wanted,
                            setup.engine().name(),
                            free / 1e9));
        }
        Digest digest = Digest.of("points", setup)
                .add(unplaced.model())
                .add(past.survey().kept())
                .add(count);
        for (long hash : unplaced.hashes()) {
            digest.add(hash);
        }
        planKey = digest.key();
        plan = unplaced.at(cached(planKey, () -> {
            setup.progress().update(PLACING, 0, 1);
            double[] points = InducingPoints.place(setup, unplaced, past.survey(), count);
            setup.progress().update(PLACING, 1, 1);
            return points;
        }));
    }

    /** Returns the summary's posterior. The hyperparameters number the tasks as {@code setup.past()} does. */
    public static PastPosterior summarize(Setup setup, SurveyedPast past, Hyperparameters hyper) {
        Summarizer summarizer = new Summarizer(setup, past, hyper);
        Inputs points = summarizer.plan.inputs(summarizer.encoding);
        // Where the tasks live decides the order of addition, and so the last bits.
        String key = summarizer
                .digest("posterior", past.survey())
                .add(summarizer.localRows)
                .key();
        double[] solved = summarizer.cached(
                key, () -> SummaryPast.solve(setup.engine(), points.size(), summarizer.sums(points.size())));
        return SummaryPast.of(setup.engine(), hyper, points, solved);
    }

    private double[] sums(int m) {
        double[] sums = Information.noSums(m);
        if (localRows > 0) {
            addLocal(sums);
        }
        Archived archived = setup.archived();
        if (archived != null) {
            Supplier<double[]> pass =
                    () -> archived.reduce(new Summing(setup.domain().space(), setup.goal(), plan));
            Vectors.addTo(sums, 1, cached(digest("archive", archived.survey()).key(), pass));
        }
        return sums;
    }

    private void addLocal(double[] sums) {
        setup.progress().update(STAGE, 0, localRows);
        try (Accumulator accumulator = new Accumulator(setup.engine(), encoding, plan, this::advance)) {
            if (past.survey().isWhole()) {
                // Any new task would change the sample and so the plan, and no group could be used again.
                Vectors.addTo(
                        sums, 1, accumulator.sums(Groups.sorted(past.local()).iterator()));
                return;
            }
            for (List<List<Drawn>> branch : Groups.branches(past.local(), count)) {
                List<Drawn> tasks = branch.stream().flatMap(List::stream).toList();
                Vectors.addTo(sums, 1, sums("branch", tasks, () -> sumGroups(branch, accumulator, sums.length)));
            }
        }
    }

    private double[] sumGroups(List<List<Drawn>> groups, Accumulator accumulator, int length) {
        double[] total = new double[length];
        Workers.map(
                groups,
                Costs.threads(setup.engine(), count),
                group -> sums("sums", group, () -> accumulator.sums(group.iterator())),
                part -> Vectors.addTo(total, 1, part));
        return total;
    }

    /** Returns the sums of some tasks from the cache, or else from work that reports its own progress. */
    private double[] sums(String kind, List<Drawn> tasks, Supplier<double[]> work) {
        Digest digest = Digest.of(kind).add(planKey);
        tasks.forEach(task -> digest.add(task.hash()));
        String key = digest.key();
        double[] sums = setup.cache().get(key).orElse(null);
        if (sums == null) {
            sums = work.get();
            setup.cache().put(key, sums);
        } else {
            advance(tasks.stream().mapToLong(Drawn::size).sum());
        }
        return sums;
    }

    private synchronized void advance(long rows) {
        rowsDone += rows;
        setup.progress().update(STAGE, rowsDone, localRows);
    }

    private Digest digest(String kind, Survey survey) {
        return Digest.of(kind).add(planKey).add(survey.rows()).add(survey.checksum());
    }

    private double[] cached(String key, Supplier<double[]> work) {
        return Digest.cached(setup.cache(), key, work);
    }
}
