package dev.preheat.internal.target;

import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The objective while the given parameters stay those of one point. */
public record InContext(Roles roles, double[] context) implements Target {
    @Override
    public Domain settings() {
        return roles.settingsAt(context);
    }

    @Override
    public double[] setting(double[] point) {
        return roles.setting(point);
    }

    @Override
    public Functionals at(List<double[]> settings) {
        return Functionals.of(points(settings));
    }

    @Override
    public ScoreFunction.Smooth mean(MeanFunction pointwise) {
        return restrict(pointwise);
    }

    @Override
    public List<double[]> trials(List<double[]> leaders, UniformRandomProvider random) {
        return points(leaders);
    }

    /** Returns a function of points as a function of the setting. */
    public ScoreFunction.Smooth restrict(ScoreFunction.Smooth whole) {
        return ScoreFunction.Smooth.of(settings -> whole.scores(points(settings)), settings -> {
            ScoreFunction.Slopes slopes = whole.slopes(points(settings));
            return new ScoreFunction.Slopes(slopes.scores(), roles.settingsOf(slopes.gradients()));
        });
    }

    private List<double[]> points(List<double[]> settings) {
        return settings.stream().map(setting -> roles.join(setting, context)).toList();
    }
}
