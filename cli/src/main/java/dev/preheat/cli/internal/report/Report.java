package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Assessment;
import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Puts a report's sections in order, leaving out those that have nothing to say. */
public final class Report {
    /** The bars of this many tasks would leave most of a card empty if it stood beside a chart. */
    private static final int FEW_TASKS = 5;

    private Report() {}

    /** Returns the page about an open study's task. */
    public static Page of(LiveStudy study) {
        StudyFile file = study.file();
        String name = String.valueOf(file.path().getFileName());
        List<StoredTrial> unfinished = study.trials().stream()
                .filter(trial -> !(trial.evaluation() instanceof Evaluation.Result))
                .toList();
        return study.query(optimizer -> of(new Subject(
                name,
                file.objective(),
                file.goal(),
                optimizer,
                optimizer.results(file.task()),
                study.history(),
                file.history().stream().anyMatch(study.backend()::claims),
                unfinished,
                study::front)));
    }

    static Page of(Subject subject) {
        List<Html> body = new ArrayList<>();
        if (!subject.hasEvidence()) {
            body.add(Page.section("No results yet", Page.note("Evaluate some trials with run, or with ask and tell.")));
            body.add(ProgressSection.of(subject, Double.NaN));
        } else if (subject.outcomes().objectives().size() > 1) {
            body.addAll(tradeOffs(subject));
        } else {
            body.addAll(bestSetting(subject));
        }
        Map<String, Double> trust = subject.isWarm() ? subject.optimizer().trust() : Map.of();
        List<Html> checks = List.of(TrustSection.of(trust), CalibrationSection.of(subject));
        body.addAll(trust.size() > FEW_TASKS ? List.of(tag("div.columns", checks)) : checks);
        body.add(TrialSection.of(subject));
        return new Page("Preheat report", "Task " + subject.results().name(), facts(subject), body);
    }

    private static List<Html> tradeOffs(Subject subject) {
        List<Assessment> front = subject.front().apply(Point.of(Map.of()));
        List<Html> importance = subject.outcomes().objectives().keySet().stream()
                .map(objective -> ImportanceSection.of(subject, objective))
                .toList();
        return List.of(FrontSection.of(subject, front), tag("div.columns", importance));
    }

    private static List<Html> bestSetting(Subject subject) {
        Point context = Sweeps.typical(subject.parameters(Role.CONTEXT));
        boolean contextual = subject.has(Role.CONTEXT);
        Assessment assessed = subject.front().apply(context).get(0);
        Prediction value =
                OutcomePlot.prediction(assessed, subject.outcomes().names().get(0));
        Recommendation best = new Recommendation(assessed.point(), value.mean(), value.sd());
        boolean feasible = assessed.isLikelyFeasible();
        return List.of(
                BestSection.of(subject, best, context, feasible),
                subject.outcomes().isPlain() ? Html.EMPTY : LimitSection.of(subject, assessed),
                contextual ? PolicySection.of(subject, subject.optimizer().policy(), context) : Html.EMPTY,
                tag(
                        "div.columns",
                        subject.isComparable() && feasible ? OutlookSection.of(subject, best) : Html.EMPTY,
                        ImportanceSection.of(subject, subject.objective())),
                ProgressSection.of(subject, contextual ? Double.NaN : best.mean()),
                new SliceSection(subject, Sweeps.overlay(context, best.point())).html(),
                DriftSection.of(subject, best));
    }

    /** Returns a phrase such as "maximize accuracy, minimize size, latency ≤ 20". */
    private static String aims(Subject subject) {
        List<String> aims = new ArrayList<>();
        Outcomes outcomes = subject.outcomes();
        outcomes.objectives()
                .forEach((name, goal) -> aims.add(
                        goal.name().toLowerCase(Locale.ROOT) + " " + (aims.isEmpty() ? subject.objective() : name)));
        outcomes.limits().forEach(limit -> aims.add(limit.outcome() + " " + LimitSection.bound(limit)));
        return String.join(", ", aims);
    }

    private static List<String> facts(Subject subject) {
        String history = Text.count(subject.history().tasks().size(), "past task");
        if (subject.history().size() > 0) {
            history += " with " + Text.count(subject.history().size(), "result")
                    + (subject.isWarm() ? "" : ", which this method ignores");
        }
        return List.of(
                subject.study(),
                aims(subject),
                Text.count(subject.results().size(), "result"),
                subject.hasRemote() ? history + " here, and more on the cluster" : history,
                "method " + subject.optimizer().method().name().toLowerCase(Locale.ROOT),
                "engine " + subject.optimizer().engineName());
    }
}
