package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Recommendation;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Whether more evaluations are likely to help: the greatest knowledge gradient, which is what the most telling next
 * evaluation is expected to add, beside what tuning has gained already.
 */
final class OutlookSection {
    private static final int DRAWS = 256;

    /** The shares of the lead that one evaluation must be expected to add. */
    private static final double LIKELY = 0.01;

    private static final double POSSIBLE = 0.001;

    /** The chance of keeping the limits from which a setting could be recommended as it is. */
    private static final double SAFE = 0.95;

    /**
     * The outlook, in the objective's units.
     *
     * @param gain expected from one more evaluation
     * @param lead the median distance of a setting's prediction from the best's
     */
    record Outlook(double gain, double lead) {}

    private OutlookSection() {}

    static Html of(Subject subject, Recommendation best) {
        String heading = "Will more evaluations help?";
        if (subject.results().size() < subject.fewResults()) {
            return Page.section(
                    heading,
                    tag("p.verdict", "Too early to tell"),
                    Page.note("With " + Text.count(subject.results().size(), "result")
                            + " in this task, the model cannot yet judge what it has missed. Look again at "
                            + subject.fewResults() + "."));
        }
        Outlook outlook = outlook(subject, best);
        String verdict = outlook.gain >= LIKELY * outlook.lead
                ? "Probably"
                : outlook.gain >= POSSIBLE * outlook.lead ? "Possibly" : "Probably not";
        String gain = outlook.gain < POSSIBLE * outlook.lead / 10
                ? "less than " + Figures.error(POSSIBLE * outlook.lead / 10)
                : "about " + Figures.error(outlook.gain);
        int since = subject.results().size() - 1 - subject.bestResult();
        return Page.section(
                heading,
                tag("p.verdict", verdict),
                tag(
                        "p",
                        "One more evaluation is expected to improve the best setting's " + subject.objective() + " by "
                                + gain + ". A typical setting differs from it by " + Figures.error(outlook.lead)
                                + "."),
                Page.note((subject.bestResult() < 0
                                ? ""
                                : since == 0
                                        ? "The latest result is the best observed. "
                                        : "The best value observed has stood for " + Text.count(since, "result") + ". ")
                        + "The model cannot foresee a narrow peak that no result hints at."));
    }

    static Outlook outlook(Subject subject, Recommendation best) {
        Draws draws = new Draws(subject.space());
        List<Point> anywhere = draws.anywhere(DRAWS);
        double[] behind = subject.optimizer().predict(anywhere).stream()
                .mapToDouble(prediction -> Math.abs(best.mean() - prediction.mean()))
                .sorted()
                .toArray();
        List<Point> rivals = Stream.of(List.of(best.point()), draws.around(best.point(), DRAWS), anywhere)
                .flatMap(List::stream)
                .distinct()
                .toList();
        double[] chances = subject.feasibility(rivals);
        List<Point> feasible = IntStream.range(0, rivals.size())
                .filter(i -> i == 0 || chances[i] >= SAFE)
                .mapToObj(rivals::get)
                .toList();
        double gain =
                Arrays.stream(subject.optimizer().knowledgeGradient(feasible)).reduce(0, Math::max);
        if (feasible.size() < rivals.size()) {
            // An evaluation can also show that a better but doubtful setting keeps the limits.
            List<Prediction> predictions = subject.optimizer().predict(rivals);
            for (int i = 0; i < chances.length; i++) {
                double ahead = subject.goal().sign() * (predictions.get(i).mean() - best.mean());
                gain = chances[i] < SAFE ? Math.max(gain, chances[i] * ahead) : gain;
            }
        }
        return new Outlook(gain, behind[DRAWS / 2]);
    }
}
