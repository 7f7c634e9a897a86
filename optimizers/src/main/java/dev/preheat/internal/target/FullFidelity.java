package dev.preheat.internal.target;

import dev.preheat.Point;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.ValueSet;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The objective with every fidelity at its highest. A trial may use a lower one. */
public final class FullFidelity implements Target {
    /** Each of this many leading settings is tried at full fidelity and at as many others. */
    private static final int DRAWS = 4;

    private final Roles roles;
    private final InContext full;
    private final Domain settings;

    public FullFidelity(Roles roles) {
        this.roles = roles;
        double[] highest = new double[roles.domain().dimension()];
        roles.givens()
                .forEach(given -> highest[given.feature()] = roles.domain()
                        .encoding()
                        .unit(
                                given.parameter(),
                                roles.domain().values(given.parameter()).high()));
        full = new InContext(roles, highest);
        settings = full.settings();
    }

    @Override
    public Domain settings() {
        return settings;
    }

    @Override
    public double[] setting(double[] point) {
        return full.setting(point);
    }

    @Override
    public Functionals at(List<double[]> some) {
        return full.at(some);
    }

    @Override
    public ScoreFunction.Smooth mean(MeanFunction pointwise) {
        return full.mean(pointwise);
    }

    @Override
    public List<double[]> trials(List<double[]> leaders, UniformRandomProvider random) {
        List<double[]> first = leaders.subList(0, Math.min(DRAWS, leaders.size()));
        List<double[]> points = new ArrayList<>(full.trials(first, random));
        first.forEach(
                leader -> roles.draw(DRAWS, random).forEach(fidelity -> points.add(roles.join(leader, fidelity))));
        return points;
    }

    @Override
    public Point decode(double[] setting) {
        Point point = settings.decode(setting);
        for (Roles.Given given : roles.givens()) {
            ValueSet values = roles.domain().values(given.parameter());
            point = point.with(values.parameter().name(), values.value(values.high()));
        }
        return roles.domain().space().normalize(point);
    }
}
