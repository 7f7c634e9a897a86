package dev.preheat.internal.search;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Finds where a posterior mean is high, starting from the best results of all tasks. */
public final class Incumbents {
    private static final int PAST_POINTS = 96;
    private static final int CURRENT_POINTS = 32;
    private static final int ANCHORS = 8;
    private static final int PROPOSALS = 192;

    /** Enough to rank candidates against. */
    public static final Effort ROUGH = new Effort(2, 12, 3);

    /** Enough for an answer, even along a narrow curved valley. */
    public static final Effort THOROUGH = new Effort(6, 100, 30);

    private final Setup setup;
    private final List<double[]> pastBest = new ArrayList<>();

    public Incumbents(Setup setup) {
        this.setup = setup;
        List<Samples> past = setup.past();
        int tasks = Math.min(past.size(), PAST_POINTS);
        for (int i = 0; i < tasks; i++) {
            pastBest.addAll(past.get((int) ((long) i * past.size() / tasks)).bestPoints(PAST_POINTS / tasks));
        }
    }

    /** Returns a few legal points of high mean. The first is the highest found. */
    public List<double[]> find(ScoreFunction mean, Evidence evidence, Effort effort) {
        List<double[]> known = new ArrayList<>(evidence.results().bestPoints(CURRENT_POINTS));
        known.addAll(pastBest);
        List<double[]> anchors = known.isEmpty() ? known : top(known, mean.scores(known), ANCHORS);
        Search search = Search.forAnswer(setup, evidence);
        List<double[]> starts = setup.domain().listed().orElseGet(() -> search.proposals(anchors, PROPOSALS));
        double[] scores = mean.scores(starts);
        List<double[]> found = new ArrayList<>();
        found.add(search.refine(mean, starts, scores, effort).orElseThrow());
        found.addAll(top(starts, scores, ANCHORS / 2));
        anchors.stream()
                .filter(anchor -> setup.domain().listed().isEmpty())
                .map(setup.domain()::snap)
                .filter(Objects::nonNull)
                .forEach(found::add);
        return found;
    }

    /** Returns at most {@code count} of the points, highest score first. */
    public static List<double[]> top(List<double[]> points, double[] scores, int count) {
        return Arrays.stream(Ranks.top(scores, count)).mapToObj(points::get).toList();
    }
}
