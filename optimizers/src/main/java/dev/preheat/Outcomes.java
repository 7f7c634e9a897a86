package dev.preheat;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each trial measures, and what is wanted of each number. Immutable: {@link #and} and the like return a changed copy.
 *
 * <pre>{@code
 * Outcomes.of("accuracy", Goal.MAXIMIZE).limit("latency <= 20").cost("seconds")
 * }</pre>
 */
public final class Outcomes implements Serializable {
    private static final long serialVersionUID = 1;

    /** The boxes that make up a hypervolume grow exponentially with the objectives. */
    private static final int MOST_OBJECTIVES = 4;

    private final Map<String, Goal> objectives;
    private final List<Limit> limits;
    private final @Nullable String cost;

    private Outcomes(Map<String, Goal> objectives, List<Limit> limits, @Nullable String cost) {
        this.objectives = Collections.unmodifiableMap(objectives);
        this.limits = limits;
        this.cost = cost;
        if (names().stream().anyMatch(String::isBlank)) {
            throw new IllegalArgumentException("an outcome needs a name");
        }
    }

    /** Returns one objective. */
    public static Outcomes of(String objective, Goal goal) {
        return new Outcomes(Map.of(objective, goal), List.of(), null);
    }

    /** Adds an objective. There may be four. */
    public Outcomes and(String objective, Goal goal) {
        Map<String, Goal> more = new LinkedHashMap<>(objectives);
        if (more.put(objective, goal) != null) {
            throw new IllegalArgumentException("the objective \"" + objective + "\" is named twice");
        }
        if (more.size() > MOST_OBJECTIVES) {
            throw new IllegalArgumentException(
                    "there are more than " + MOST_OBJECTIVES + " objectives; turn some into limits");
        }
        return new Outcomes(more, limits, cost);
    }

    /** Adds a limit such as {@code "latency <= 20"}. */
    public Outcomes limit(String text) {
        return limit(Limit.parse(text));
    }

    /** Adds a limit, which may be on an objective or on the cost. */
    public Outcomes limit(Limit limit) {
        for (Limit other : limits) {
            if (other.outcome().equals(limit.outcome())
                    && other.atMost() != limit.atMost()
                    && (other.bound() == limit.bound() || !other.holds(limit.bound()))) {
                throw new IllegalArgumentException(
                        "the limits \"" + other + "\" and \"" + limit + "\" leave no range between them");
            }
        }
        return new Outcomes(
                objectives, Stream.concat(limits.stream(), Stream.of(limit)).toList(), cost);
    }

    /** Names the outcome that says what a trial cost. Trials are then chosen by their gain per cost. */
    public Outcomes cost(String outcome) {
        return new Outcomes(objectives, limits, outcome);
    }

    /** Returns the outcome that says what a trial cost, if there is one. */
    public Optional<String> cost() {
        return Optional.ofNullable(cost);
    }

    /** Returns the objectives in the order they were added. */
    public Map<String, Goal> objectives() {
        return objectives;
    }

    /** Returns the limits in the order they were added. */
    public List<Limit> limits() {
        return limits;
    }

    /** Returns each outcome once: the objectives, then those with a limit, then the cost. */
    public List<String> names() {
        return Stream.of(objectives.keySet().stream(), limits.stream().map(Limit::outcome), cost().stream())
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    /** Returns whether there is one objective, with no limit and no cost. */
    public boolean isPlain() {
        return objectives.size() == 1 && limits.isEmpty() && cost == null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Outcomes that && fields().equals(that.fields());
    }

    @Override
    public int hashCode() {
        return fields().hashCode();
    }

    @Override
    public String toString() {
        return "Outcomes" + fields();
    }

    private List<Object> fields() {
        return List.of(List.copyOf(objectives.entrySet()), limits, cost());
    }
}
