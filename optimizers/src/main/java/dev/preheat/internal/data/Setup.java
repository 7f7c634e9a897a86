package dev.preheat.internal.data;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.ModelOptions;
import dev.preheat.Progress;
import dev.preheat.Role;
import dev.preheat.engine.Engine;
import dev.preheat.engine.internal.Placing;
import dev.preheat.internal.Streams;
import dev.preheat.internal.space.Domain;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * What stays the same throughout an optimization.
 *
 * @param goal already applied to all {@link Samples}; only {@code options.mean()} is still in the objective's sign
 * @param past the past tasks, none of them empty
 * @param engine not the planner's to close
 * @param archived more past tasks that live elsewhere, whose sample makes up the end of {@code past}; usually null
 */
public record Setup(
        Domain domain,
        Goal goal,
        List<Samples> past,
        ModelOptions options,
        long seed,
        Engine engine,
        Cache cache,
        Progress progress,
        @Nullable Archived archived) {

    /** Creates a setup with all past tasks at hand. */
    public Setup(
            Domain domain,
            Goal goal,
            List<Samples> past,
            ModelOptions options,
            long seed,
            Engine engine,
            Cache cache,
            Progress progress) {
        this(domain, goal, past, options, seed, engine, cache, progress, null);
    }

    /** Returns this setup with other past tasks and no archive: none for a cold start. */
    public Setup withPast(List<Samples> tasks) {
        return new Setup(domain, goal, tasks, options, seed, engine, cache, progress);
    }

    /** Returns this setup with other options. */
    public Setup withOptions(ModelOptions other) {
        return new Setup(domain, goal, past, other, seed, engine, cache, progress, archived);
    }

    /** Returns this setup on another engine. */
    public Setup on(Engine other) {
        return new Setup(domain, goal, past, options, seed, other, cache, progress, archived);
    }

    /** Returns this setup on a CPU, for models that are too small to repay a device. Its engine closes with this one's. */
    public Setup host() {
        return on(Placing.host(engine));
    }

    /**
     * Returns whether values are added up across an environment or a context. That only makes sense in the objective's
     * own units, so a model's output warp must then be linear.
     */
    public boolean addsValues() {
        return domain.space().parameters().stream()
                .anyMatch(parameter -> parameter.role() == Role.ENVIRONMENT || parameter.role() == Role.CONTEXT);
    }

    /** Returns the past tasks that are whole and on this machine: all but the archive's sample. */
    public List<Samples> atHand() {
        return archived == null
                ? past
                : past.subList(0, past.size() - archived.survey().sample().size());
    }

    /** Returns the number of past tasks. Those at hand come first, then the archive's in the order of its names. */
    public int pastCount() {
        return atHand().size()
                + (archived == null ? 0 : Math.toIntExact(archived.survey().tasks()));
    }

    public long pastRows() {
        return past.stream().mapToLong(Samples::size).sum();
    }

    /** Returns a random stream that depends only on the seed and the arguments. */
    public UniformRandomProvider random(String purpose, long index) {
        return Streams.of(seed, purpose, index);
    }
}
