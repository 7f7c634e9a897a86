package dev.preheat.internal.target;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the settings where a {@link Target} is believed to be high, starting from the best results of all tasks. */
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
    private final Target target;
    private final List<double[]> pastBest = new ArrayList<>();

    public Incumbents(Setup setup, Target target) {
        this.setup = setup;
        this.target = target;
        List<Samples> past = setup.past();
        int tasks = Math.min(past.size(), PAST_POINTS);
        for (int i = 0; i < tasks; i++) {
            pastBest.addAll(past.get((int) ((long) i * past.size() / tasks)).bestPoints(PAST_POINTS / tasks));
        }
    }

    /**
     * Returns a few legal settings of high score. The first is the highest found.
     *
     * @param hints more points to start from
     */
    public List<double[]> find(ScoreFunction mean, List<double[]> hints, Evidence evidence, Effort effort) {
        Domain domain = target.settings();
        Samples results = evidence.results();
        List<double[]> known = settings(Stream.of(results.bestPoints(CURRENT_POINTS), pastBest, hints)
                .flatMap(List::stream)
                .toList());
        List<double[]> anchors = Ranks.top(known, mean.scores(known), ANCHORS);
        Samples bySetting = new Samples(
                domain.dimension(), Vectors.flatten(settings(results.points())), results.values(), results.variances());
        Search search =
                Search.forAnswer(setup, domain, new Evidence(bySetting, List.of(), settings(evidence.failed())));
        List<double[]> starts = domain.listed().orElseGet(() -> search.proposals(anchors, PROPOSALS));
        double[] scores = mean.scores(starts);
        List<double[]> found = new ArrayList<>();
        found.add(search.refine(mean, starts, scores, effort).orElseThrow());
        found.addAll(Ranks.top(starts, scores, ANCHORS / 2));
        anchors.stream()
                .filter(anchor -> domain.listed().isEmpty())
                .map(domain::snap)
                .filter(Objects::nonNull)
                .forEach(found::add);
        return found;
    }

    private List<double[]> settings(List<double[]> points) {
        return points.stream().map(target::setting).toList();
    }
}
