package dev.preheat.studies.internal.infer;

import dev.preheat.Parameter;
import dev.preheat.Space;
import dev.preheat.internal.space.ValueSet;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Patterns;
import dev.preheat.studies.internal.infer.Inferred.LeftOut;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Notes;
import dev.preheat.studies.internal.table.Tool;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Infers a study from tables of old trials: its columns, and its parameters' types, bounds, scales and conditions. */
public final class Inference {
    /** A column with more different numbers than this is a range, in which a word or a blank is no further choice. */
    private static final int MOST_LISTED_NUMBERS = 24;

    /** Among numbers, a word like this is a slip or a spreadsheet's error, and no choice. */
    private static final Pattern SPOILT_NUMBER = Pattern.compile("(?is)#.*|[+-]?inf(inity)?|(.*[^a-z\\d])?\\d.*");

    private final TrialTable trials;
    private final Consumer<String> notes;
    private final Map<Column, Parameter> parameters = new LinkedHashMap<>();
    private final Map<String, String> origins = new HashMap<>();
    private final List<LeftOut> leftOut = new ArrayList<>();
    private final Set<Column> mixed = new HashSet<>();

    private Inference(TrialTable trials, Consumer<String> notes) {
        this.trials = trials;
        this.notes = notes;
    }

    /** Returns the files that some paths, folders and globs stand for. */
    public static List<Path> files(List<String> patterns, Consumer<String> notes) {
        return Patterns.expand(Path.of(""), patterns, notes);
    }

    /** As {@link #withHints}, for a caller that wants one objective. */
    public static Inferred of(List<Path> files, @Nullable String objective, Consumer<String> notes) {
        Inferred study = withHints(files, Hints.of(objective), notes);
        if (!study.columns().others().isEmpty()) {
            throw new InputException(
                    files.get(0),
                    "has several objectives. Name one with --objective: "
                            + Cells.listed(study.columns().outcomes()));
        }
        Doubt.notes(study.doubts()).forEach(notes);
        return study;
    }

    /**
     * Reads the files and infers their study.
     *
     * @param notes hears about guesses that the user should check, other than the {@link Inferred#doubts}
     * @throws InputException if a file cannot be read, or has no results or no parameters
     */
    public static Inferred withHints(List<Path> files, Hints hints, Consumer<String> notes) {
        if (files.isEmpty()) {
            throw new IllegalArgumentException("there is no file to infer a study from");
        }
        TrialTable trials = new TrialTable(files, hints);
        if (IntStream.range(0, trials.rows()).noneMatch(trials::hasResult)) {
            throw new InputException(
                    files.get(0),
                    "has no finished trial with a value of "
                            + Cells.quoted(trials.names().objective()));
        }
        return new Inference(trials, notes).infer(List.copyOf(files));
    }

    private Inferred infer(List<Path> files) {
        Map<Column, Verdict> verdicts = Screening.of(trials);
        verdicts.forEach(this::classify);
        trials.outsideDictionary()
                .forEach(name -> leftOut.add(new LeftOut(name, "it stands outside the dictionary of settings", null)));
        List<Column> amounts = new ArrayList<>(parameters.keySet());
        amounts.removeIf(column -> !column.words().isEmpty() || !column.varies() || !column.declared.isEmpty());
        List<Mixture> mixtures = Mixture.among(amounts, trials);
        mixtures.forEach(mixture -> mixed.addAll(mixture.parts()));

        List<Parameter> finished = withConditions();
        if (finished.isEmpty()) {
            StringBuilder problem = new StringBuilder("has no column that could be a parameter");
            leftOut.stream().limit(5).forEach(c -> problem.append("; " + Cells.quoted(c.name()) + ": " + c.reason()));
            throw new InputException(files.get(0), problem + ". Name the settings with --parameters");
        }
        Space.Builder space = Space.builder();
        finished.forEach(space::add);
        for (Mixture mixture : mixtures) {
            space.constraint(mixture.constraint());
            notes.accept("the rows are a mixture, so the study has the constraint " + mixture.constraint());
        }
        List<Doubt> doubts = new ArrayList<>();
        verdicts.forEach((column, verdict) -> {
            boolean conditional = finished.stream()
                    .anyMatch(each -> each.name().equals(column.name)
                            && !each.conditions().isEmpty());
            if (verdict.doubtful() && !mixed.contains(column) && !conditional) {
                doubts.add(new Doubt(column.name, verdict.isSetting()));
            }
        });
        noteLeftOut(doubts);
        if (parameters.keySet().stream().anyMatch(column -> column.tool == Tool.HYPEROPT)) {
            notes.accept("Hyperopt records an hp.choice by its position, so check which integers stand for choices");
        }
        return new Inferred(files, space.build(), trials.names(), trials.goals(), origins, leftOut, doubts);
    }

    private void noteLeftOut(List<Doubt> doubts) {
        Map<String, List<String>> byReason = new LinkedHashMap<>();
        for (LeftOut column : leftOut) {
            if (!doubts.contains(new Doubt(column.name(), false))) {
                byReason.computeIfAbsent(column.reason(), reason -> new ArrayList<>())
                        .add(column.name());
            }
        }
        byReason.forEach((reason, names) -> notes.accept("left out " + Cells.listed(names) + ": " + reason));
    }

    private void classify(Column column, Verdict verdict) {
        if (!verdict.isSetting()) {
            double[] numbers = column.distinctNumbers();
            Parameter range =
                    column.words().isEmpty() && numbers.length > 1 ? Ranges.parameter(column.name, numbers) : null;
            leftOut.add(new LeftOut(column.name, verdict.objection(), range));
        } else if (column.words().size() > Column.MOST_CHOICES) {
            leftOut.add(new LeftOut(column.name, "it has too many different values for a choice", null));
        } else {
            origins.put(column.name, "as declared in Optuna");
            Parameter parameter =
                    Declared.parameter(column.name, column.declared).orElseGet(() -> observed(column));
            if (parameter == null) {
                leftOut.add(new LeftOut(column.name, "it has no values", null));
            } else {
                parameters.put(column, parameter);
            }
        }
    }

    /** Returns a range or a choice, which may have just one value, leaving aside what blanks and "None" mean. */
    private @Nullable Parameter observed(Column column) {
        double[] numbers = column.distinctNumbers();
        InputException word = column.firstWord();
        origins.put(column.name, Notes.count(numbers.length + column.words().size(), "value") + " tried");
        if (word == null && numbers.length > 1) {
            return Ranges.parameter(column.name, numbers);
        }
        if (word != null && numbers.length > 0) {
            boolean byProgram = column.tool.marksParameters();
            boolean range = numbers.length > Math.max(2, column.words().size())
                    && column.words().stream().anyMatch(SPOILT_NUMBER.asMatchPredicate());
            if (range || numbers.length > (byProgram ? Column.MOST_CHOICES : MOST_LISTED_NUMBERS)) {
                throw word;
            } else if (!byProgram) {
                notes.accept(word.getMessage() + " as in other rows, so the column is taken as a choice");
            }
        }
        column.respellings()
                .forEach((later, first) -> notes.accept("took " + Cells.quoted(later) + " as " + Cells.quoted(first)
                        + " in " + Cells.quoted(column.name)));
        Map<String, String> bySkeleton = new HashMap<>();
        for (String each : column.tool.marksParameters() ? List.<String>of() : column.words()) {
            String other = bySkeleton.putIfAbsent(Cells.skeleton(each), each);
            if (other != null) {
                notes.accept(Cells.quoted(other) + " and " + Cells.quoted(each) + " in " + Cells.quoted(column.name)
                        + " are spelled almost alike, and are kept apart");
            }
        }
        List<Object> values = new ArrayList<>(column.spelledNumbers());
        column.words().stream().sorted().map(Choices::value).forEach(values::add);
        return values.isEmpty() ? null : Choices.parameter(column.name, values);
    }

    private List<Parameter> withConditions() {
        Conditions conditions = new Conditions(trials, parameters);
        Map<String, Parameter> finished = new LinkedHashMap<>();
        Map<String, Map<String, List<Object>>> whens = new HashMap<>();
        parameters.forEach((column, plain) -> {
            boolean numeric = plain.type() != Parameter.Type.CHOICE;
            IntPredicate absent = row -> column.isBlank(row) || (numeric && column.value(row) instanceof String);
            boolean hasGaps =
                    IntStream.range(0, trials.rows()).filter(trials::hasResult).anyMatch(absent);
            Optional<Map<String, List<Object>>> found = hasGaps ? conditions.explain(column, absent) : Optional.empty();
            found.ifPresent(when -> whens.put(column.name, when));
            Parameter parameter = hasGaps && found.isEmpty() ? withNone(column, plain) : plain;
            // After a single trial every setting is constant, and a tool's word that it is one must do.
            boolean wanted =
                    column.said == Column.Said.SETTING || (trials.rows() == 1 && column.tool.marksParameters());
            if (parameter.values().size() == 1 && !wanted) {
                String value = Cells.quoted(parameter.values().get(0).toString());
                leftOut.add(new LeftOut(column.name, "it is always " + value, fixed(parameter)));
            } else {
                finished.put(column.name, narrowed(column, parameter));
            }
        });
        List<Parameter> all = new ArrayList<>();
        for (Parameter plain : finished.values()) {
            Parameter parameter = plain;
            for (Map.Entry<String, List<Object>> when :
                    whens.getOrDefault(plain.name(), Map.of()).entrySet()) {
                Parameter parent = finished.get(when.getKey());
                if (parent != null) {
                    ValueSet allowed = ValueSet.of(parent);
                    Stream<Object> values = when.getValue().stream();
                    parameter = parameter.when(
                            parent.name(),
                            values.filter(value -> allowed.contains(allowed.cellOrNaN(value)))
                                    .toArray());
                }
            }
            all.add(parameter);
        }
        return all;
    }

    /** Puts a parameter on the grid that was tried. The parts of a mixture stay free, since they must add up. */
    private Parameter narrowed(Column column, Parameter parameter) {
        if (parameter.type() == Parameter.Type.CHOICE) {
            return parameter.values().size() == 1 ? fixed(parameter) : parameter;
        } else if (mixed.contains(column)) {
            return parameter.type() == Parameter.Type.INTEGER
                    ? Parameter.integer(column.name, (long) parameter.min(), (long) parameter.max())
                    : Parameter.real(column.name, parameter.min(), parameter.max());
        } else if (!column.declared.isEmpty()) {
            return parameter;
        }
        return Grids.narrow(parameter, column.distinctNumbers(), column.numberCount());
    }

    /** Returns a choice of one value as a fixed number if it is one, so that later history can have others. */
    private static Parameter fixed(Parameter choice) {
        Object value = choice.values().get(0);
        return value instanceof Long whole
                ? Parameter.integer(choice.name(), whole, whole)
                : value instanceof Double real ? Parameter.real(choice.name(), real, real) : choice;
    }

    /** Python tools write the value None as an empty cell, so a gap that no condition explains may be a choice. */
    private Parameter withNone(Column column, Parameter plain) {
        boolean python = column.tool == Tool.OPTUNA || column.tool == Tool.SCIKIT_LEARN;
        boolean spelled = column.words().stream().anyMatch(Choices.NONE::equalsIgnoreCase);
        List<Object> values = new ArrayList<>(plain.values());
        if (plain.type() == Parameter.Type.CHOICE) {
            if (spelled || !python || !column.declared.isEmpty()) {
                return plain;
            }
        } else {
            double[] numbers = column.distinctNumbers();
            long tried = column.numberCount();
            boolean listed = numbers.length <= MOST_LISTED_NUMBERS && (numbers.length < tried || spelled);
            if (!listed || !(python || spelled) || !column.declared.isEmpty()) {
                return plain;
            }
            // Beside empty cells, pandas writes integers with a fraction.
            Arrays.stream(numbers)
                    .forEach(x -> values.add(plain.type() == Parameter.Type.INTEGER ? (Object) (long) x : (Object) x));
        }
        values.add(Choices.NONE);
        origins.put(
                column.name,
                "the values tried; \"None\" stands for " + (spelled ? "Python's None" : "the empty cells"));
        return Choices.parameter(column.name, values);
    }
}
