package dev.preheat.studies.internal.trial;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How an evaluation ended. */
public sealed interface Evaluation extends Serializable {
    /** Returns this in the most general form. */
    Named named();

    /** The objective's value, with its variance if that is known. */
    record Result(double value, @Nullable Double variance) implements Evaluation {
        public Result {
            Measured checked = new Measured(value, variance);
            value = checked.value();
            variance = checked.variance();
        }

        public OptionalDouble knownVariance() {
            return new Measured(value, variance).knownVariance();
        }

        @Override
        public Named named() {
            return new Named(
                    Map.of(Named.OBJECTIVE, value),
                    variance == null ? Map.of() : Map.of(Named.OBJECTIVE, variance),
                    null);
        }

        @Override
        public String toString() {
            return "value " + new Measured(value, variance);
        }
    }

    /** No value. */
    record Failure(String cause) implements Evaluation {
        @Override
        public Named named() {
            return new Named(Map.of(), Map.of(), cause);
        }

        @Override
        public String toString() {
            return "a failure";
        }
    }

    /**
     * Outcomes by name, as they were reported. They are checked one by one as they are stored, so that a bad one does
     * not cost the others.
     *
     * @param failure the cause, if the evaluation failed; it may still have had a cost
     */
    record Named(
            Map<String, Double> values,
            Map<String, Double> variances,
            @Nullable String failure) implements Evaluation {
        /** The name of a value that came with none. */
        public static final String OBJECTIVE = "";

        public Named {
            values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
            variances = Collections.unmodifiableMap(new LinkedHashMap<>(variances));
        }

        /** Returns this with one more outcome, unless it is there already. */
        public Named withDefault(String name, double value) {
            Map<String, Double> more = new LinkedHashMap<>(values);
            more.putIfAbsent(name, value);
            return new Named(more, variances, failure);
        }

        @Override
        public Named named() {
            return this;
        }

        @Override
        public String toString() {
            String listed = values.keySet().stream()
                    .map(name -> (name.equals(OBJECTIVE) ? "value" : name) + " " + values.get(name)
                            + (variances.containsKey(name) ? " with variance " + variances.get(name) : ""))
                    .collect(Collectors.joining(", "));
            return failure == null ? listed : "a failure" + (listed.isEmpty() ? "" : ", with " + listed);
        }
    }
}
