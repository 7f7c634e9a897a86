package dev.preheat.cli.internal;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.trial.Change;
import dev.preheat.studies.internal.trial.Evaluation;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "tell", description = "Store the result of a trial, or correct it.")
final class TellCommand implements Runnable {
    @Mixin
    private StudyOptions options;

    @Option(names = "--trial", required = true, paramLabel = "ID", description = "The trial, as ask numbered it.")
    private long trial;

    @Option(
            names = "--value",
            paramLabel = "[NAME=]V",
            description = "The objective's value, or one NAME=V for each outcome.")
    private List<String> values = new ArrayList<>();

    @Option(names = "--variance", paramLabel = "[NAME=]S", description = "The variance of a value, if it is known.")
    private List<String> variances = new ArrayList<>();

    @Option(names = "--failed", description = "The evaluation gave no value.")
    private boolean failed;

    @Option(names = "--replace", description = "Correct a finished trial. The store keeps what it was.")
    private boolean replace;

    @Mixin
    private Output output;

    @Override
    public void run() {
        Evaluation evaluation =
                evaluation(numbers("--value", values), numbers("--variance", variances), failed, "--failed");
        Change change;
        try (LiveStudy study = options.open(output)) {
            change = replace ? study.replace(trial, evaluation) : study.tell(trial, evaluation);
        } catch (InputException | UncheckedIOException e) {
            output.note("Not stored: trial " + trial + ", " + evaluation);
            throw e;
        }
        if (output.isJson()) {
            output.json(Replies.OK);
        } else {
            output.line("trial " + trial + (change.isMade() ? ": stored " : ": already had ")
                    + change.after().ending()
                    + (change.isMade() && change.before().evaluation() != null
                            ? ", in place of " + change.before().ending()
                            : ""));
        }
    }

    /**
     * Checks the parts of a tell, from the command line or the pipe. Named outcomes are checked as they are stored.
     *
     * @param failing how the caller says that a trial failed
     */
    static Evaluation evaluation(
            Map<String, Double> values, Map<String, Double> variances, boolean failed, String failing) {
        Double bare = values.get(Evaluation.Named.OBJECTIVE);
        if (failed && (bare != null || !variances.isEmpty())) {
            throw new IllegalArgumentException("a failed trial has no value or variance; give one or the other");
        }
        if (!failed && values.isEmpty()) {
            throw new IllegalArgumentException("tell needs a value, or else " + failing);
        }
        Set<String> names = new HashSet<>(values.keySet());
        names.addAll(variances.keySet());
        if (names.size() > 1 && names.contains(Evaluation.Named.OBJECTIVE)) {
            throw new IllegalArgumentException("some numbers have an outcome's name and one has none; name them all");
        }
        if (bare != null && !Double.isFinite(bare)) {
            throw new IllegalArgumentException("the value is " + bare
                    + "; expected a finite number. For an evaluation that gave none, use " + failing);
        }
        return new Evaluation.Named(values, variances, failed ? "told as failed" : null);
    }

    private static Map<String, Double> numbers(String option, List<String> arguments) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        for (String argument : arguments) {
            int equals = argument.lastIndexOf('=');
            String name = equals < 0
                    ? Evaluation.Named.OBJECTIVE
                    : argument.substring(0, equals).strip();
            double number = number(argument.substring(equals + 1).strip(), option + " is \"" + argument + "\"");
            if (numbers.put(name, number) != null) {
                throw new IllegalArgumentException(option + " is given twice"
                        + (equals < 0 ? "; name each outcome, as in NAME=V" : " for \"" + name + "\""));
            }
        }
        return numbers;
    }

    /** Reads the words that other languages print for no number too, so that the advice can fit. */
    private static double number(String text, String place) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "", "nan", "-nan", "+nan", "na", "n/a", "null", "none" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> {
                try {
                    yield Double.parseDouble(text);
                } catch (NumberFormatException e) {
                    throw new IllegalArgumentException(place + "; expected a number such as 1.5 or 2e-3", e);
                }
            }
        };
    }
}
