package dev.preheat.studies.internal.trial;

import dev.preheat.Outcomes;
import dev.preheat.studies.internal.trial.Evaluation.Named;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What telling an evaluation does to a trial.
 *
 * @param problems the outcomes that were missing or unusable, each as a phrase; the others are in {@code after}
 */
public record Change(StoredTrial before, StoredTrial after, List<String> problems) {
    /** Who tells, which decides what becomes of a finished trial and of an incomplete evaluation. */
    public enum Mode {
        /** A caller, who can supply what is missing: the trial stays pending until then. */
        TELL,
        /** A run, which has heard all that it will: the trial fails if anything is missing. */
        RUN,
        /** A correction. Outcomes that it does not name stay, and it is refused whole if anything is wrong. */
        REPLACE
    }

    /**
     * Works out the change.
     *
     * @throws IllegalArgumentException if it is refused
     */
    public static Change of(StoredTrial trial, Evaluation evaluation, Outcomes study, Mode mode) {
        Named told = evaluation.named();
        if (trial.forgotten() && mode != Mode.REPLACE) {
            throw new IllegalArgumentException("trial " + trial.id() + " was forgotten, so " + told
                    + " is not stored; tell it with replace to bring it back");
        }
        Checked checked = Checked.of(told, study);
        if (trial.evaluation() != null && mode != Mode.REPLACE) {
            return repeat(trial, told, checked);
        }
        Map<String, Measured> all = new LinkedHashMap<>(trial.outcomes());
        if (told.failure() != null && trial.evaluation() instanceof Evaluation.Result) {
            all.keySet().removeIf(name -> !isCost(study, name));
        }
        all.putAll(checked.usable);
        List<String> problems = new ArrayList<>(checked.problems);
        if (mode == Mode.REPLACE) {
            checked.unknown(study).stream()
                    .filter(name -> !trial.outcomes().containsKey(name))
                    .forEach(name -> problems.add("\"" + name + "\" is no outcome of this study"));
        }
        // A complete trial may be older than an outcome, and can be corrected without it.
        if (told.failure() == null && !(trial.evaluation() instanceof Evaluation.Result)) {
            problems.addAll(checked.missing(study, all.keySet()));
        }

        Measured objective = all.get(study.names().get(0));
        String wrong = String.join("; ", problems);
        if (!problems.isEmpty() && (mode == Mode.REPLACE || (mode == Mode.TELL && checked.usable.isEmpty()))) {
            throw new IllegalArgumentException(wrong + "; nothing was stored");
        }
        Evaluation ending = null;
        if (told.failure() != null) {
            ending = new Evaluation.Failure(told.failure());
        } else if (problems.isEmpty() && objective != null) {
            ending = new Evaluation.Result(objective.value(), objective.variance());
        } else if (mode == Mode.RUN) {
            ending = new Evaluation.Failure(wrong);
        }
        return new Change(trial, trial.ended(ending, all), problems);
    }

    /** Returns whether the store has anything to write. */
    public boolean isMade() {
        return before.forgotten() != after.forgotten()
                || !Objects.equals(before.evaluation(), after.evaluation())
                || !before.outcomes().equals(after.outcomes());
    }

    /** Returns this if every outcome was usable. Otherwise it throws, saying what was kept and what is still wanted. */
    public Change requireWhole() {
        if (problems.isEmpty()) {
            return this;
        }
        throw new IllegalArgumentException(String.join("; ", problems) + ". Trial " + after.id()
                + (after.evaluation() == null
                        ? " keeps " + after.ending() + ", and is pending until it is told the rest or that it failed"
                        : " is stored as failed"));
    }

    private static boolean isCost(Outcomes study, String name) {
        return study.cost().filter(name::equals).isPresent();
    }

    private static Change repeat(StoredTrial trial, Named told, Checked checked) {
        boolean failed = trial.evaluation() instanceof Evaluation.Failure;
        if (failed != (told.failure() != null)
                || !checked.problems.isEmpty()
                || !trial.outcomes().entrySet().containsAll(checked.usable.entrySet())) {
            throw new IllegalArgumentException("trial " + trial.id() + " is already finished, with " + trial.ending()
                    + "; it cannot be changed to " + told + ", except by a tell with replace");
        }
        return new Change(trial, trial, List.of());
    }

    /** The outcomes of one evaluation, sorted into those that can be stored and those that cannot. */
    private record Checked(Map<String, Measured> usable, Set<String> refused, List<String> problems) {
        static Checked of(Named told, Outcomes study) {
            Checked checked = new Checked(new LinkedHashMap<>(), new HashSet<>(), new ArrayList<>());
            told.values().forEach((key, value) -> {
                boolean bare = key.equals(Named.OBJECTIVE);
                String name = bare ? study.names().get(0) : key;
                if (bare && study.objectives().size() > 1) {
                    if (!told.values().containsKey(name)) {
                        checked.problems.add("the value " + value + " has no name, and there are several objectives");
                    }
                } else if (bare || !name.equals(study.names().get(0)) || !takesBareValue(told, study)) {
                    checked.add(study, name, value, told.variances().get(key));
                }
            });
            for (String name : told.variances().keySet()) {
                if (!told.values().containsKey(name) && !takesBareValue(told, study)) {
                    checked.problems.add("\"" + name + "\" has a variance but no value");
                }
            }
            return checked;
        }

        private static boolean takesBareValue(Named told, Outcomes study) {
            return study.objectives().size() == 1 && told.values().containsKey(Named.OBJECTIVE);
        }

        private void add(Outcomes study, String name, double value, @Nullable Double variance) {
            try {
                if (isCost(study, name) && value < 0) {
                    throw new IllegalArgumentException("the value is " + value + "; a cost cannot be negative");
                }
                usable.put(name, new Measured(value, variance));
            } catch (IllegalArgumentException e) {
                // An evaluator may report more than the study uses, and is not held to that.
                if (study.names().contains(name)) {
                    refused.add(name);
                    problems.add("for \"" + name + "\", " + e.getMessage());
                }
            }
        }

        List<String> unknown(Outcomes study) {
            return usable.keySet().stream()
                    .filter(name -> !study.names().contains(name))
                    .toList();
        }

        List<String> missing(Outcomes study, Set<String> known) {
            List<String> phrases = new ArrayList<>();
            for (String name : study.names()) {
                if (!known.contains(name) && !refused.contains(name)) {
                    phrases.add("\"" + name + "\" is missing");
                }
            }
            if (!phrases.isEmpty()) {
                unknown(study).forEach(name -> phrases.add("\"" + name + "\" is no outcome of this study"));
            }
            return phrases;
        }
    }
}
