package dev.preheat.internal.summary;

import dev.preheat.internal.data.Archived;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.data.Survey.Drawn;
import dev.preheat.internal.gp.Hyperparameters;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;

/**
 * A setup's past tasks, at hand or archived, with the survey of them all. Whatever is cached or sent to an archive knows
 * tasks by their content; this class translates to and from their positions in the setup.
 */
public final class SurveyedPast {
    private final List<Drawn> local;

    /** One for each past task of the setup: those at hand, then the archive's sample. */
    private final List<Drawn> listed;

    private final Survey survey;

    public SurveyedPast(Setup setup) {
        Archived archived = setup.archived();
        List<Drawn> sampled = archived == null ? List.of() : archived.survey().sample();
        local = setup.atHand().stream().map(task -> Drawn.whole("", task)).toList();
        listed = new ArrayList<>(local);
        listed.addAll(sampled);
        survey = archived == null ? Survey.of(local) : Survey.of(local).plus(archived.survey());
    }

    public Survey survey() {
        return survey;
    }

    /** Returns hyperparameters that were fitted on the sample, with its tasks numbered as in the setup. */
    public Hyperparameters adopt(Hyperparameters fitted) {
        Map<Long, Queue<Integer>> numbers = new HashMap<>();
        for (int task : fitted.tasks()) {
            if (task > 0) {
                numbers.put(survey.sample().get(task - 1).hash(), new ArrayDeque<>());
            }
        }
        for (int i = 0; i < listed.size(); i++) {
            // Tasks with the same content share a hash, and each needs a number of its own.
            Queue<Integer> twins = numbers.get(listed.get(i).hash());
            if (twins != null) {
                twins.add(i + 1);
            }
        }
        return fitted.renumbered(task -> Objects.requireNonNull(
                        numbers.get(survey.sample().get(task - 1).hash()))
                .remove());
    }

    List<Drawn> local() {
        return local;
    }

    /** Returns a plan with no points yet. */
    Plan plan(Hyperparameters hyper) {
        List<Integer> byHash = Arrays.stream(hyper.tasks())
                .filter(task -> task > 0)
                .boxed()
                .sorted(Comparator.comparingLong(this::hash))
                .toList();
        return new Plan(
                hyper.renumbered(task -> byHash.indexOf(task) + 1).toArray(),
                byHash.stream().mapToLong(this::hash).toArray(),
                new double[0]);
    }

    private long hash(int task) {
        return listed.get(task - 1).hash();
    }
}
