package dev.preheat;

import dev.preheat.engine.Engine;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.List;

/** The outcomes and their histories as models see them, ready to be placed on any engine. */
final class EncodedProblem {
    private final Domain domain;
    private final Outcomes outcomes;
    private final List<OutcomeView> views;
    private final List<EncodedHistory> histories = new ArrayList<>();

    EncodedProblem(Domain domain, Outcomes outcomes, History history, boolean usesHistory) {
        this.domain = domain;
        this.outcomes = outcomes;
        views = OutcomeView.of(outcomes);
        for (PastTask task : history.tasks()) {
            if (task.size() == 0 && outcomes.names().stream().noneMatch(task.outcomes()::contains)) {
                throw new IllegalArgumentException("past task \"" + task.name() + "\" has the outcomes "
                        + task.outcomes() + "; expected some of " + outcomes.names());
            }
        }
        views.forEach(view -> histories.add(EncodedHistory.of(history, view, domain)));
        if (usesHistory
                && history.all().stream().anyMatch(task -> !task.failedRows().isEmpty())) {
            OutcomeView view =
                    new OutcomeView(OutcomeView.Kind.SUCCESS, views.get(0).name(), Goal.MAXIMIZE);
            EncodedHistory successes = EncodedHistory.of(history, view, domain);
            // Failures too rare to be sampled are not worth a model.
            if (successes.tasks().stream().anyMatch(task -> Ranks.quantile(task.values(), 0) == 0)) {
                views.add(view);
                histories.add(successes);
            }
        }
    }

    List<OutcomeView> views() {
        return views;
    }

    /** Returns the first objective's history. */
    EncodedHistory past() {
        return histories.get(0);
    }

    Problem on(Engine engine, ModelOptions options, long seed, Cache cache, Progress progress) {
        // Fixed numbers are in the first objective's units.
        ModelOptions unitless = options.kernel()
                .map(ModelOptions.FITTED::withKernel)
                .orElse(ModelOptions.FITTED)
                .withHistoryMode(options.historyMode());
        List<Problem.Outcome> modelled = new ArrayList<>();
        for (int i = 0; i < views.size(); i++) {
            OutcomeView view = views.get(i);
            EncodedHistory past = histories.get(i);
            Setup setup = new Setup(
                    domain,
                    view.goal(),
                    past.tasks(),
                    i == 0 ? options : unitless,
                    seed,
                    engine,
                    cache,
                    progress,
                    past.archived());
            modelled.add(
                    switch (view.kind()) {
                        case LOG_COST -> Problem.Outcome.free(view.name(), Problem.Use.LOG_COST, setup);
                        case SUCCESS -> Problem.Outcome.free(view.name(), Problem.Use.SUCCESS, setup);
                        case FIRST_OBJECTIVE, NAMED -> limited(view, setup);
                    });
        }
        return new Problem(modelled);
    }

    private Problem.Outcome limited(OutcomeView view, Setup setup) {
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        for (Limit limit : outcomes.limits()) {
            double bound = view.goal().sign() * limit.bound();
            if (limit.outcome().equals(view.name()) && limit.atMost() == (view.goal() == Goal.MINIMIZE)) {
                low = Math.max(low, bound);
            } else if (limit.outcome().equals(view.name())) {
                high = Math.min(high, bound);
            }
        }
        Problem.Use use = outcomes.objectives().containsKey(view.name()) ? Problem.Use.OBJECTIVE : Problem.Use.LIMIT;
        return new Problem.Outcome(view.name(), use, setup, low, high);
    }
}
