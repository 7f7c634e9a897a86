package dev.preheat.studies.internal.infer;

import dev.preheat.Parameter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Explains where a column has no value by the values of one or two other parameters. */
final class Conditions {
    /** A parameter with more values than this would explain anything. */
    private static final int MOST_PARENT_VALUES = 32;

    private static final int MOST_PARENTS = 2;

    /** A parameter that others may depend on, with each row's position in {@code values}, or −1. */
    private record Parent(Parameter parameter, List<Object> values, byte[] codes) {}

    /** The values of a parent at which the child is active, and the rows with no child that they rule out. */
    private record Clause(Parent parent, BitSet codes, BitSet explained) {}

    private final TrialTable trials;
    private final List<Parent> parents = new ArrayList<>();

    Conditions(TrialTable trials, Map<Column, Parameter> parameters) {
        this.trials = trials;
        for (Parameter.Type type : List.of(Parameter.Type.CHOICE, Parameter.Type.INTEGER)) {
            parameters.forEach((column, parameter) -> {
                if (parameter.type() == type && parameter.max() - parameter.min() < MOST_PARENT_VALUES) {
                    parents.add(parent(column, parameter));
                }
            });
        }
    }

    /**
     * Returns the conditions that hold wherever the child has a value and fail in every result where it is {@code
     * absent}, if there are any. A parent has a value in strictly more rows than its child, so no cycle can form.
     */
    Optional<Map<String, List<Object>>> explain(Column child, IntPredicate absent) {
        BitSet present = new BitSet();
        BitSet unexplained = new BitSet();
        for (int row = 0; row < trials.rows(); row++) {
            present.set(row, child.value(row) != null && !absent.test(row));
            unexplained.set(row, trials.hasResult(row) && absent.test(row));
        }
        Map<String, List<Object>> conditions = new LinkedHashMap<>();
        while (!unexplained.isEmpty() && conditions.size() < MOST_PARENTS) {
            Clause best = null;
            for (Parent parent : parents) {
                Clause clause = clause(parent, present, unexplained);
                if (!parent.parameter.name().equals(child.name)
                        && clause.explained.cardinality() > (best == null ? 0 : best.explained.cardinality())) {
                    best = clause;
                }
            }
            if (best == null) {
                break;
            }
            conditions.put(
                    best.parent.parameter.name(),
                    best.codes.stream().mapToObj(best.parent.values::get).toList());
            unexplained.andNot(best.explained);
        }
        return unexplained.isEmpty() && !conditions.isEmpty() ? Optional.of(conditions) : Optional.empty();
    }

    private Clause clause(Parent parent, BitSet present, BitSet unexplained) {
        Clause useless = new Clause(parent, new BitSet(), new BitSet());
        BitSet codes = new BitSet();
        for (int row = present.nextSetBit(0); row >= 0; row = present.nextSetBit(row + 1)) {
            if (parent.codes[row] < 0) {
                return useless;
            }
            codes.set(parent.codes[row]);
        }
        boolean counts = parent.parameter.type() == Parameter.Type.INTEGER;
        if (counts && !codes.isEmpty()) {
            codes.set(codes.nextSetBit(0), codes.length()); // As in "at least three layers".
        }
        BitSet explained = new BitSet();
        int byValue = 0;
        for (int row = unexplained.nextSetBit(0); row >= 0; row = unexplained.nextSetBit(row + 1)) {
            if (parent.codes[row] < 0 || !codes.get(parent.codes[row])) {
                explained.set(row);
                byValue += parent.codes[row] < 0 ? 0 : 1;
            }
        }
        // One stray blank beside the largest value of some integer is chance, not a rule.
        return !codes.isEmpty() && byValue >= (counts ? 2 : 1) ? new Clause(parent, codes, explained) : useless;
    }

    private Parent parent(Column column, Parameter parameter) {
        List<Object> values = new ArrayList<>(parameter.values());
        boolean choice = parameter.type() == Parameter.Type.CHOICE;
        for (long value = (long) parameter.min(); !choice && value <= parameter.max(); value++) {
            values.add(value);
        }
        byte[] codes = new byte[trials.rows()];
        for (int row = 0; row < codes.length; row++) {
            Object value = column.value(row);
            double code = value == null
                    ? -1
                    : choice
                            ? parameter.indexOf(value instanceof String word ? Choices.value(word) : value)
                            : column.number(row) - parameter.min();
            codes[row] = (byte) (code >= 0 && code < values.size() ? code : -1);
        }
        return new Parent(parameter, values, codes);
    }
}
