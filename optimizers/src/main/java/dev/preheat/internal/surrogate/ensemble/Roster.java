package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.model.Transfer;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.Trend;
import dev.preheat.internal.surrogate.WalkModel;
import dev.preheat.internal.surrogate.base.RecentTasks;
import dev.preheat.internal.surrogate.blend.Blend;
import dev.preheat.internal.surrogate.shift.PastOptima;
import dev.preheat.internal.surrogate.shift.ShiftModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The members of an {@link Ensemble}, and their first weights. */
final class Roster implements Resource {
    /** Each member starts with at least this weight, since today may be unlike every past task. */
    private static final double LEAST_WEIGHT = 0.01;

    /** Blend gets more. It alone can match today to one past task among unlike ones, which a test on those cannot show. */
    private static final double LEAST_OF_BLEND = 0.1;

    /**
     * The shift and the walk model assume more of the tasks than Blend does. One that the past gives less than this
     * probability is not worth its time at every step.
     */
    private static final double REFUTED = 0.02;

    /**
     * Both describe one optimum that moves. Where past optima lie all over the space, or differ only in choices, they start
     * this many nats behind Blend: there, one that predicts as well as Blend still chooses worse trials.
     */
    private static final double APART = 5;

    /** A model with no history needs this many results to know their level and spread. */
    private static final int COLD_RESULTS = 3;

    /**
     * One of the models.
     *
     * @param weight its first one, relative to the others'
     * @param leastResults with fewer it has nothing to say, and its weight waits
     */
    record Member(String name, Surrogate model, double weight, int leastResults) {}

    private final Setup setup;
    private final RecentTasks recent;
    private final Optional<PastOptima> optima;
    private final String key;
    private final List<Member> members = new ArrayList<>();
    private final Scope models = new Scope();

    private Roster(Setup setup, String kind) {
        this.setup = setup;
        recent = RecentTasks.of(setup.host());
        optima = PastOptima.of(setup.domain(), recent.tasks());
        Digest digest = recent.digest(kind, setup).add(setup.past());
        key = (setup.archived() == null
                        ? digest
                        : digest.add(setup.archived().survey().checksum()))
                .key();
    }

    /** Returns the models of a cold start. The fitted process answers alone until there is something to weigh. */
    static Roster cold(Setup setup) {
        return of(setup, "cold-models", roster -> roster.addCold(1, 0));
    }

    /** Returns all models, weighted by a test on the past. */
    static Roster tested(Setup setup) {
        return of(setup, "default-models", Roster::addTested);
    }

    /** Returns the joint model of the whole history and the shift model, which starts ahead only if it sees as much. */
    static Roster jointOrShifted(Setup setup) {
        return of(setup, "joint-models", Roster::addJointAndShifted);
    }

    Optional<PastOptima> optima() {
        return optima;
    }

    List<Member> members() {
        return members;
    }

    /** Returns the first weights, which sum to 1. */
    double[] weights() {
        double[] weights = members.stream().mapToDouble(Member::weight).toArray();
        return Vectors.times(1 / Vectors.sum(weights), weights);
    }

    /** Returns a cache key that covers all that the members' predictions depend on, besides the results. */
    String key() {
        return key;
    }

    @Override
    public void close() {
        models.close();
    }

    private static Roster of(Setup setup, String kind, Consumer<Roster> fill) {
        try (Scope scope = new Scope()) {
            Roster roster = scope.own(new Roster(setup, kind));
            fill.accept(roster);
            scope.releaseAll();
            return roster;
        }
    }

    /** Adds a fitted Gaussian process and, unless values are added up, a {@link Trend}. They share the weight. */
    private void addCold(double weight, int leastResults) {
        Setup cold = setup.withPast(List.of());
        Surrogate fitted = models.own(new JointModel(cold));
        if (setup.addsValues()) {
            // A trial at a low value is then worth as much as any other.
            members.add(new Member("fitted", fitted, LEAST_WEIGHT + weight, leastResults));
            return;
        }
        Surrogate trend = new BestAndLatest(cautious(models.own(new Trend(cold))));
        members.add(new Member("fitted", cautious(fitted), LEAST_WEIGHT + weight / 2, leastResults));
        members.add(new Member("trend", trend, LEAST_WEIGHT + weight / 2, COLD_RESULTS));
    }

    private void addTested() {
        Transfer blend = models.own(new Blend(setup, () -> recent));
        if (recent.tasks().isEmpty()) {
            addCold(0, COLD_RESULTS);
            members.add(new Member("blend", new BestAndLatest(blend), 1, 0));
            return;
        }
        Transfer shift = models.own(new ShiftModel(setup, () -> recent));
        Transfer walk = models.own(new WalkModel(setup, recent));
        double near = recent.tasks().size() == 1
                ? 1
                : optima.map(PastOptima::sharpness).orElse(0.0);
        double logOdds = -APART * (1 - near);
        double[] tested = Digest.cached(
                setup.cache(),
                Digest.of("held-out").add(key).key(),
                () -> HeldOut.weights(List.of(blend, shift, walk), new double[] {0, logOdds, logOdds}, recent));
        addCold(tested[0], COLD_RESULTS);
        members.add(new Member("blend", new BestAndLatest(blend), LEAST_OF_BLEND + tested[1], 0));
        if (tested[2] >= REFUTED) {
            members.add(new Member("shift", new BestAndLatest(shift), LEAST_WEIGHT + tested[2], 0));
        }
        if (tested[3] >= REFUTED) {
            Surrogate careful = new BestAndLatest(setup.addsValues() ? walk : cautious(walk));
            members.add(new Member("walk", careful, LEAST_WEIGHT + tested[3], 0));
        }
    }

    private void addJointAndShifted() {
        members.add(new Member("joint", models.own(new JointModel(setup)), 1, 0));
        if (!recent.tasks().isEmpty()) {
            Surrogate shift = new BestAndLatest(models.own(new ShiftModel(setup.host(), () -> recent)));
            boolean whole = recent.tasks().stream().mapToLong(Samples::size).sum() == setup.pastRows();
            members.add(new Member("shift", shift, whole ? 2 : 0.5, 0));
        }
    }

    private Surrogate cautious(Surrogate model) {
        return new Cautious(model, setup.domain().encoding().parameterCount());
    }
}
