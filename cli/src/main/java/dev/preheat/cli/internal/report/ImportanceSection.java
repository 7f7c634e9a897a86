package dev.preheat.cli.internal.report;

import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Space;
import dev.preheat.cli.internal.page.Bars;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Ink;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Which parameters matter: Sobol's total effect of each on the predicted mean. By Jansen's estimator, it is in
 * proportion to the mean squared change when that parameter alone is drawn again.
 */
final class ImportanceSection {
    /** Predictions in all, which puts a share of one half within about ±0.04 for up to 15 parameters. */
    private static final int PREDICTIONS = 4096;

    private static final int FEWEST_DRAWS = 32;
    private static final int MOST_NAMED = 12;

    private ImportanceSection() {}

    static Html of(Subject subject, String objective) {
        Optimizer optimizer = subject.optimizer();
        boolean several = subject.outcomes().objectives().size() > 1;
        List<Map.Entry<String, Double>> ranked = shares(
                        subject.space(),
                        points -> several ? optimizer.predict(objective, points) : optimizer.predict(points))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .toList();
        if (ranked.isEmpty()) {
            return Html.EMPTY;
        }
        Bars bars = new Bars();
        ranked.stream()
                .limit(MOST_NAMED)
                .forEach(each -> bars.bar(each.getKey(), each.getValue(), Ink.MAIN, Figures.rough(each.getValue())));
        if (ranked.size() > MOST_NAMED) {
            double rest = ranked.stream()
                    .skip(MOST_NAMED)
                    .mapToDouble(Map.Entry::getValue)
                    .sum();
            bars.bar(Text.count(ranked.size() - MOST_NAMED, "other parameter"), rest, Ink.MUTED, Figures.rough(rest));
        }
        return Page.section(
                "Which parameters matter" + (several ? " for " + objective : ""),
                Page.note("Each one's share in how the predicted " + objective
                        + " varies over the whole space, alone or together with others."
                        + (subject.isThin() ? " With so few results, this is a first guess." : "")),
                bars.html());
    }

    /** Returns shares that add up to 1; none if fewer than two parameters vary, or the predictions are flat. */
    static Map<String, Double> shares(Space space, Function<List<Point>, List<Prediction>> predict) {
        List<Parameter> varying = Sweeps.varying(space.parameters());
        if (varying.size() < 2) {
            return Map.of();
        }
        int count = Math.max(FEWEST_DRAWS, PREDICTIONS / (varying.size() + 1));
        List<Point> drawn = new Draws(space).anywhere(count);
        List<Prediction> before = predict.apply(drawn);
        // A changed parent can wake a parameter that has no value.
        Point typical = Sweeps.typical(space.parameters());
        Map<String, Double> effects = new LinkedHashMap<>();
        for (Parameter parameter : varying) {
            List<Object> values = drawn.stream()
                    .filter(point -> point.has(parameter.name()))
                    .map(point -> point.asMap().getOrDefault(parameter.name(), ""))
                    .toList();
            List<Point> changed = new ArrayList<>();
            for (int i = 0; i < count && !values.isEmpty(); i++) {
                // From a distant draw, since successive ones are alike under tight constraints.
                Object value = values.get((i + values.size() / 2) % values.size());
                changed.add(
                        space.normalize(Sweeps.overlay(typical, drawn.get(i)).with(parameter.name(), value)));
            }
            List<Prediction> after = predict.apply(changed);
            double squares = 0;
            for (int i = 0; i < after.size(); i++) {
                squares += Math.pow(after.get(i).mean() - before.get(i).mean(), 2);
            }
            effects.put(parameter.name(), squares);
        }
        double total = effects.values().stream().mapToDouble(effect -> effect).sum();
        double rounding = before.stream()
                .mapToDouble(prediction -> Math.pow(1e-12 * prediction.mean(), 2))
                .sum();
        effects.replaceAll((name, effect) -> effect / total);
        return total > rounding && Double.isFinite(total) ? effects : Map.of();
    }
}
