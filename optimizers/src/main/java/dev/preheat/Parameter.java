package dev.preheat;

import dev.preheat.internal.space.Values;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One input of the objective. Immutable: {@link #log}, {@link #when} and the like return a changed copy. */
public final class Parameter implements Serializable {
    private static final long serialVersionUID = 1;

    /** Whole numbers beyond 2⁵³ do not survive as doubles. */
    private static final double LARGEST_INTEGER = 0x1p53;

    /** A step finer than this share of the bounds is lost in the rounding of a double. */
    private static final double FINEST_STEP = 1e-12;

    /** The kind of value that a parameter takes. A {@link #step} or an {@link #ordinal} list narrows it. */
    public enum Type {
        /** Any number between the bounds. */
        REAL,
        /** A whole number between the bounds. */
        INTEGER,
        /** One of a list of values, with no order unless the parameter is {@link #isOrdinal ordinal}. */
        CHOICE
    }

    private final String name;
    private final Type type;
    private final double min;
    private final double max;
    private final List<Object> values;
    private final Map<String, Integer> indexByText = new HashMap<>();
    private final Traits traits;
    private final Form form;

    private record Traits(
            boolean log,
            Map<String, List<Object>> conditions,
            Role role,
            @Nullable Distribution distribution) implements Serializable {
        static final Traits PLAIN = new Traits(false, Map.of(), Role.DECISION, null);
    }

    /** How the values are arranged. A step of zero is none. */
    private record Form(double step, boolean ordinal, boolean fidelity) implements Serializable {
        static final Form PLAIN = new Form(0, false, false);
        static final Form ORDINAL = new Form(0, true, false);
    }

    private Parameter(String name, Type type, double min, double max, List<Object> values, Traits traits, Form form) {
        this.name = name;
        this.type = type;
        this.min = min;
        this.max = max;
        this.values = values;
        this.traits = traits;
        this.form = form;
        require(!name.isBlank(), "needs a name");
        for (Object value : values) {
            require(indexByText.put(Values.text(value), indexByText.size()) == null, "lists " + value + " twice");
        }
        if (type == Type.CHOICE) {
            require(!values.isEmpty(), "needs at least one value");
            require(
                    !traits.log && traits.distribution == null,
                    (form.ordinal ? "has values that are not numbers" : "is a choice")
                            + ", so takes no log scale or distribution");
        } else {
            String bounds = Values.text(min) + " and " + Values.text(max);
            require(
                    Double.isFinite(max - min) && min <= max,
                    "needs finite bounds with min below max, or equal to fix it, not " + bounds);
            require(type == Type.REAL || Math.max(-min, max) < LARGEST_INTEGER, "has bounds beyond 2^53");
            require(!traits.log || min > 0, "has a log scale, so needs bounds above zero, not " + bounds);
        }
        if (form.fidelity) {
            require(type != Type.CHOICE || form.ordinal, "is a fidelity, so needs numbers or ordinal values");
            require(
                    traits.role == Role.DECISION && traits.conditions.isEmpty(),
                    "is a fidelity, so takes no other role and no condition");
        }
    }

    /** Returns a real parameter. Both bounds are allowed values, and equal bounds {@link #isFixed fix} it. */
    public static Parameter real(String name, double min, double max) {
        return new Parameter(name, Type.REAL, min, max, List.of(), Traits.PLAIN, Form.PLAIN);
    }

    /** Returns an integer parameter. Both bounds are allowed values, and equal bounds {@link #isFixed fix} it. */
    public static Parameter integer(String name, long min, long max) {
        return new Parameter(name, Type.INTEGER, (double) min, (double) max, List.of(), Traits.PLAIN, Form.PLAIN);
    }

    /** Returns a choice among strings, numbers or booleans. */
    public static Parameter choice(String name, List<?> values) {
        return new Parameter(
                name, Type.CHOICE, 0, values.size() - 1, Values.normalized(values), Traits.PLAIN, Form.PLAIN);
    }

    /**
     * Returns a parameter that takes one of a list of ordered values, of which neighbours are expected to give like
     * results. Numbers are sorted and lie at their own distances; they can have a {@link #log} scale and appear in
     * constraints, and the {@link #type} is integer if all are integers and real otherwise. Any other list is taken in
     * the order given and evenly spaced, and the type is choice.
     */
    public static Parameter ordinal(String name, List<?> values) {
        List<Object> listed = Values.normalized(values);
        if (listed.isEmpty() || !listed.stream().allMatch(Number.class::isInstance)) {
            return new Parameter(name, Type.CHOICE, 0, listed.size() - 1, listed, Traits.PLAIN, Form.ORDINAL);
        }
        List<Object> sorted = listed.stream()
                .sorted(Comparator.comparingDouble(value -> ((Number) value).doubleValue()))
                .toList();
        return new Parameter(
                name,
                sorted.stream().allMatch(Long.class::isInstance) ? Type.INTEGER : Type.REAL,
                ((Number) sorted.get(0)).doubleValue(),
                ((Number) sorted.get(sorted.size() - 1)).doubleValue(),
                sorted,
                Traits.PLAIN,
                Form.ORDINAL);
    }

    /**
     * Returns an environment parameter whose bounds follow from its distribution: its whole range, or four standard
     * deviations either side of the mean. It is an integer for a Poisson distribution and real otherwise.
     */
    public static Parameter environment(String name, Distribution distribution) {
        Parameter bounded;
        if (distribution instanceof Distribution.Normal normal) {
            bounded = real(name, normal.mean() - 4 * normal.sd(), normal.mean() + 4 * normal.sd());
        } else if (distribution instanceof Distribution.Uniform uniform) {
            bounded = real(name, uniform.min(), uniform.max());
        } else if (distribution instanceof Distribution.Poisson poisson) {
            double reach = 4 * Math.sqrt(poisson.rate());
            bounded = integer(name, (long) Math.max(0, poisson.rate() - reach), (long) (poisson.rate() + reach) + 2);
        } else {
            List<Double> recorded = ((Distribution.Samples) distribution).values();
            bounded = real(name, Collections.min(recorded), Collections.max(recorded));
        }
        return bounded.role(Role.ENVIRONMENT).distribution(distribution);
    }

    /** Returns this parameter, modelled and searched on a logarithmic scale. */
    public Parameter log() {
        return with(new Traits(true, traits.conditions, traits.role, traits.distribution));
    }

    /**
     * Returns this real or integer parameter, suggested only at min, min + step and so on up to max. The sums are
     * decimal: three steps of 0.1 give 0.3. Results at other values can still be told.
     */
    public Parameter step(double step) {
        String stated = "has a step of " + Values.text(step);
        require(values.isEmpty(), "lists its values, so takes no step");
        require(step > 0 && Double.isFinite(step), stated + "; expected a number above zero");
        require(type == Type.REAL || step == Math.rint(step), stated + "; expected a whole number");
        require(
                type == Type.INTEGER || step >= FINEST_STEP * Math.max(-min, max),
                stated + ", which is too fine for its bounds; leave it out");
        require(
                isFixed() || step <= max - min + FINEST_STEP * Math.max(-min, max),
                stated + ", which is more than its whole range");
        return new Parameter(name, type, min, max, values, traits, new Form(step, false, form.fidelity));
    }

    /** Returns the step, if one was set. */
    public OptionalDouble step() {
        return form.step > 0 ? OptionalDouble.of(form.step) : OptionalDouble.empty();
    }

    /**
     * Returns this parameter as a fidelity, such as a number of epochs: a lower value gives a cheaper hint of the
     * result, and the best setting is wanted at the highest. Its {@link #role} stays decision, since trials choose it.
     */
    public Parameter fidelity() {
        return new Parameter(name, type, min, max, values, traits, new Form(form.step, form.ordinal, true));
    }

    /** Returns whether this is a {@link #fidelity}. */
    public boolean isFidelity() {
        return form.fidelity;
    }

    /** Returns whether this was made by {@link #ordinal}. */
    public boolean isOrdinal() {
        return form.ordinal;
    }

    /** Returns whether only one value is suggested. Past results keep their own values, and the models use them. */
    public boolean isFixed() {
        return min == max;
    }

    /**
     * Returns this parameter, active only while {@code parent} is active and has one of the values. The parent may be
     * anything but a real without a step. Conditions on several parents must all hold.
     */
    public Parameter when(String parent, Object... parentValues) {
        require(parentValues.length > 0, "needs at least one value of \"" + parent + "\" in its condition");
        Map<String, List<Object>> conditions = new LinkedHashMap<>(traits.conditions);
        conditions.put(parent, Values.normalized(List.of(parentValues)));
        return with(new Traits(traits.log, Collections.unmodifiableMap(conditions), traits.role, traits.distribution));
    }

    /** Returns this parameter in another role. */
    public Parameter role(Role role) {
        return with(new Traits(traits.log, traits.conditions, role, traits.distribution));
    }

    /** Returns the role: {@link Role#DECISION} unless another was set. */
    public Role role() {
        return traits.role;
    }

    /** Returns this environment or context parameter with a distribution. Without one it is uniform. */
    public Parameter distribution(Distribution distribution) {
        return with(new Traits(traits.log, traits.conditions, traits.role, distribution));
    }

    /** Returns the distribution, if one was set. */
    public Optional<Distribution> distribution() {
        return Optional.ofNullable(traits.distribution);
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    /** Returns the kind of value. */
    public Type type() {
        return type;
    }

    /** Returns the lower bound; zero for a choice. */
    public double min() {
        return min;
    }

    /** Returns the upper bound; the last index for a choice. */
    public double max() {
        return max;
    }

    /** Returns whether the scale is logarithmic. */
    public boolean isLog() {
        return traits.log;
    }

    /** Returns a choice's or an ordinal's values, each a String, Long, Double or Boolean; otherwise empty. */
    public List<Object> values() {
        return values;
    }

    /** Returns the index of a listed value, or −1. Values are compared as text, where 3 and 3.0 are both "3". */
    public int indexOf(Object value) {
        return indexByText.getOrDefault(Values.text(value), -1);
    }

    /** Returns the parents that this parameter depends on, each with the values that make it active. */
    public Map<String, List<Object>> conditions() {
        return traits.conditions;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Parameter that && fields().equals(that.fields());
    }

    @Override
    public int hashCode() {
        return fields().hashCode();
    }

    @Override
    public String toString() {
        List<Object> parts = new ArrayList<>(List.of(name, type));
        parts.add(values.isEmpty() ? List.of(min, max) : values);
        if (!traits.equals(Traits.PLAIN)) {
            parts.add(traits);
        }
        if (!form.equals(Form.PLAIN)) {
            parts.add(form);
        }
        return parts.toString();
    }

    private List<Object> fields() {
        return List.of(name, type, min, max, values, traits, form);
    }

    private Parameter with(Traits changed) {
        return new Parameter(name, type, min, max, values, changed, form);
    }

    private void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalArgumentException("parameter \"" + name + "\" " + complaint);
        }
    }
}
