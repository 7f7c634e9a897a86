package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Point;
import dev.preheat.Policy;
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
                unfinished)));
    }

    static Page of(Subject subject) {
        List<Html> body = new ArrayList<>();
        Html slices = Html.EMPTY;
        Html drift = Html.EMPTY;
        double predicted = Double.NaN;
        if (subject.hasEvidence()) {
            Point context = Sweeps.typical(subject.parameters(Role.CONTEXT));
            Policy policy = subject.has(Role.CONTEXT)
                    ? subject.optimizer().policy()
                    : ignored -> subject.optimizer().best();
            Recommendation best = policy.best(context);
            body.add(BestSection.of(subject, best, context));
            if (subject.has(Role.CONTEXT)) {
                body.add(PolicySection.of(subject, policy, context));
            } else {
                predicted = best.mean();
            }
            Html outlook = subject.isComparable() ? OutlookSection.of(subject, best) : Html.EMPTY;
            body.add(tag("div.columns", outlook, ImportanceSection.of(subject)));
            drift = DriftSection.of(subject, best);
            slices = new SliceSection(subject, Sweeps.overlay(context, best.point())).html();
        } else {
            body.add(Page.section("No results yet", Page.note("Evaluate some trials with run, or with ask and tell.")));
        }
        Map<String, Double> trust = subject.isWarm() ? subject.optimizer().trust() : Map.of();
        body.add(ProgressSection.of(subject, predicted));
        body.add(slices);
        body.add(drift);
        List<Html> checks = List.of(TrustSection.of(trust), CalibrationSection.of(subject));
        body.addAll(trust.size() > FEW_TASKS ? List.of(tag("div.columns", checks)) : checks);
        body.add(TrialSection.of(subject));
        return new Page("Preheat report", "Task " + subject.results().name(), facts(subject), body);
    }

    private static List<String> facts(Subject subject) {
        String history = Text.count(subject.history().tasks().size(), "past task");
        if (subject.history().size() > 0) {
            history += " with " + Text.count(subject.history().size(), "result")
                    + (subject.isWarm() ? "" : ", which this method ignores");
        }
        return List.of(
                subject.study(),
                subject.goal().name().toLowerCase(Locale.ROOT) + " " + subject.objective(),
                Text.count(subject.results().size(), "result"),
                subject.hasRemote() ? history + " here, and more on the cluster" : history,
                "method " + subject.optimizer().method().name().toLowerCase(Locale.ROOT),
                "engine " + subject.optimizer().engineName());
    }
}
