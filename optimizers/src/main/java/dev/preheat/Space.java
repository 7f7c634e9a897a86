package dev.preheat;

import dev.preheat.internal.space.Constraint;
import dev.preheat.internal.space.ConstraintParser;
import dev.preheat.internal.space.Layout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The points that may be evaluated: parameters, linear constraints, and perhaps a finite list. Immutable. */
public final class Space implements Serializable {
    private static final long serialVersionUID = 1;

    private final Layout layout;
    private final List<Constraint> constraints;
    private final List<Point> candidates;

    private Space(Builder builder) {
        if (builder.parameters.stream().noneMatch(parameter -> parameter.role() == Role.DECISION)) {
            throw new IllegalArgumentException("a space needs at least one parameter to choose");
        }
        for (Parameter parameter : builder.parameters) {
            if (parameter.role() == Role.DECISION && parameter.distribution().isPresent()) {
                throw new IllegalArgumentException("parameter \"" + parameter.name()
                        + "\" has a distribution, so its role must be environment or context");
            }
        }
        layout = new Layout(builder.parameters);
        constraints = builder.constraints.stream()
                .map(text -> ConstraintParser.parse(text, layout.parameters()))
                .toList();
        candidates = builder.candidates.stream().map(this::normalize).distinct().toList();
        if (!candidates.isEmpty() && candidates.stream().noneMatch(this::contains)) {
            throw new IllegalArgumentException("no candidate lies within the bounds and constraints");
        }
    }

    /** Starts a space with no parameters. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the parameters in declared order. */
    public List<Parameter> parameters() {
        return layout.parameters();
    }

    /** Returns the constraints as they were written. */
    public List<String> constraints() {
        return constraints.stream().map(Constraint::text).toList();
    }

    /** Returns the distinct candidates, or nothing if the space is not limited to a list. */
    public List<Point> candidates() {
        return candidates;
    }

    /**
     * Returns the point as the optimizer would write it: in declared order, with each value in its parameter's type and
     * inactive parameters left out. It may lie outside the bounds.
     *
     * @throws IllegalArgumentException naming a parameter that is unknown, missing, or has a value it cannot take
     */
    public Point normalize(Point point) {
        return layout.point(layout.row(point));
    }

    /** Returns whether a point, valid as for {@link #normalize}, is within the bounds, steps and constraints. */
    public boolean contains(Point point) {
        double[] row = layout.row(point);
        for (int p = 0; p < row.length; p++) {
            if (!Double.isNaN(row[p]) && !layout.values(p).contains(row[p])) {
                return false;
            }
        }
        return constraints.stream().allMatch(constraint -> constraint.holds(row));
    }

    Layout layout() {
        return layout;
    }

    @Override
    public String toString() {
        return "Space" + parameters() + (constraints.isEmpty() ? "" : constraints());
    }

    /** Collects the parts of a {@link Space}. */
    public static final class Builder {
        private final List<Parameter> parameters = new ArrayList<>();
        private final List<String> constraints = new ArrayList<>();
        private final List<Point> candidates = new ArrayList<>();

        private Builder() {}

        /** Adds a real parameter. */
        public Builder real(String name, double min, double max) {
            return add(Parameter.real(name, min, max));
        }

        /** Adds an integer parameter. */
        public Builder integer(String name, long min, long max) {
            return add(Parameter.integer(name, min, max));
        }

        /** Adds a choice among strings. */
        public Builder choice(String name, String... values) {
            return add(Parameter.choice(name, List.of(values)));
        }

        /** Adds an {@link Parameter#ordinal ordinal} parameter: numbers, or strings in order. */
        public Builder ordinal(String name, List<?> values) {
            return add(Parameter.ordinal(name, values));
        }

        /** Adds any parameter: one with a log scale, a step, a condition or a role. */
        public Builder add(Parameter parameter) {
            parameters.add(parameter);
            return this;
        }

        /** Adds a linear constraint such as {@code "a + 2 b <= 10"}. An inactive parameter counts as zero. */
        public Builder constraint(String constraint) {
            constraints.add(constraint);
            return this;
        }

        /** Limits suggestions to those of these points that lie within the bounds and constraints. */
        public Builder candidates(List<Point> points) {
            if (points.isEmpty()) {
                throw new IllegalArgumentException("the list of candidates is empty");
            }
            candidates.addAll(points);
            return this;
        }

        /**
         * Returns the space.
         *
         * @throws IllegalArgumentException naming the parameter, constraint or candidate that is wrong
         */
        public Space build() {
            return new Space(this);
        }
    }
}
