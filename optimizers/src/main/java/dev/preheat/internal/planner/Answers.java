package dev.preheat.internal.planner;

import dev.preheat.Assessment;
import dev.preheat.Prediction;
import dev.preheat.Recommendation;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.acquisition.Limits;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.model.OutcomeModels;
import dev.preheat.internal.target.Target;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Settings and the beliefs about them, in the user's terms. */
final class Answers {
    private Answers() {}

    static Recommendation recommend(OutcomeModels models, Evidence evidence, Target target, double[] setting) {
        Prediction first = prediction(
                models.problem().outcomes().get(0), models.belief(0, evidence).predict(target.at(List.of(setting))), 0);
        return new Recommendation(target.decode(setting), first.mean(), first.sd());
    }

    static List<Assessment> assess(OutcomeModels models, Evidence evidence, Target target, List<double[]> settings) {
        List<Map<String, Prediction>> predictions = settings.stream()
                .<Map<String, Prediction>>map(unused -> new LinkedHashMap<>())
                .toList();
        List<Problem.Outcome> outcomes = models.problem().outcomes();
        boolean unknown = false;
        for (int k = 0; k < outcomes.size(); k++) {
            Problem.Outcome outcome = outcomes.get(k);
            if (models.problem().results(k, evidence) == 0) {
                if (outcome.use() == Problem.Use.OBJECTIVE) {
                    throw new IllegalStateException("there is no result yet for \"" + outcome.name() + "\"");
                }
                unknown |= outcome.isLimited();
            } else if (outcome.use() != Problem.Use.SUCCESS
                    && !predictions.get(0).containsKey(outcome.name())) {
                Marginals beliefs = inValues(outcome, models.belief(k, evidence).predict(target.at(settings)));
                for (int j = 0; j < settings.size(); j++) {
                    predictions.get(j).put(outcome.name(), prediction(outcome, beliefs, j));
                }
            }
        }
        double[] chances =
                unknown ? new double[settings.size()] : new Limits(models, evidence).probabilities(target, settings);
        return IntStream.range(0, chances.length)
                .mapToObj(j -> new Assessment(target.decode(settings.get(j)), predictions.get(j), chances[j]))
                .toList();
    }

    /** Turns the belief about a cost's logarithm into the moments of the cost, and leaves any other as it is. */
    static Marginals inValues(Problem.Outcome outcome, Marginals beliefs) {
        if (outcome.use() != Problem.Use.LOG_COST) {
            return beliefs;
        }
        // The cap only keeps a wild guess finite.
        double[] variances = Arrays.stream(beliefs.variances())
                .map(variance -> Math.min(100, variance))
                .toArray();
        double[] means = IntStream.range(0, variances.length)
                .mapToDouble(j -> Math.exp(beliefs.means()[j] + variances[j] / 2))
                .toArray();
        Arrays.setAll(variances, j -> Math.expm1(variances[j]) * means[j] * means[j]);
        return new Marginals(means, variances);
    }

    private static Prediction prediction(Problem.Outcome outcome, Marginals beliefs, int j) {
        return new Prediction(outcome.setup().goal().sign() * beliefs.means()[j], Math.sqrt(beliefs.variances()[j]));
    }
}
