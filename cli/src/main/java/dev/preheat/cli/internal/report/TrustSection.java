package dev.preheat.cli.internal.report;

import dev.preheat.cli.internal.page.Bars;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Ink;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.text.Text;
import java.util.List;
import java.util.Map;

/** How much each past task counts. */
final class TrustSection {
    private static final int MOST_NAMED = 10;

    private TrustSection() {}

    static Html of(Map<String, Double> trust) {
        if (trust.isEmpty()) {
            return Html.EMPTY;
        }
        List<Map.Entry<String, Double>> ranked = trust.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .toList();
        int named = Math.min(MOST_NAMED, ranked.size());
        double own = Math.max(0, 1 - sum(ranked));
        double others = sum(ranked.subList(named, ranked.size()));
        Bars bars = new Bars();
        bars.bar("this task", own, Ink.MAIN, Figures.percent(own));
        for (Map.Entry<String, Double> task : ranked.subList(0, named)) {
            bars.bar(task.getKey(), task.getValue(), Ink.CONTRAST, Figures.percent(task.getValue()));
        }
        if (named < ranked.size()) {
            bars.bar(Text.count(ranked.size() - named, "other task"), others, Ink.MUTED, Figures.percent(others));
        }
        return Page.section(
                "Trust in past tasks",
                Page.note("Each task's share in the predictions. One that disagrees with this task's results loses its"
                        + " share."),
                bars.html());
    }

    private static double sum(List<Map.Entry<String, Double>> tasks) {
        return tasks.stream().mapToDouble(Map.Entry::getValue).sum();
    }
}
