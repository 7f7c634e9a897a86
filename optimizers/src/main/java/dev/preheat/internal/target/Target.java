package dev.preheat.internal.target;

import dev.preheat.Point;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.space.Domain;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * What is optimized: one linear functional of the objective for each <em>setting</em>. A trial is at a <em>point</em>,
 * which may fix more than a setting does.
 */
public interface Target {
    /** Returns the settings, one of which is recommended. */
    Domain settings();

    /** Returns the setting that is part of a point. */
    double[] setting(double[] point);

    /** Returns the functionals of some settings, for any process to evaluate. */
    Functionals at(List<double[]> settings);

    /** Returns the mean of the functional as a function of the setting, from the mean at points. */
    ScoreFunction.Smooth mean(MeanFunction pointwise);

    /** Returns points at which to learn about the leading settings. */
    List<double[]> trials(List<double[]> leaders, UniformRandomProvider random);

    /** Returns what the user is told to use, for a setting. */
    default Point decode(double[] setting) {
        return settings().decode(setting);
    }

    /** The objective itself: every point is a setting. */
    record Pointwise(Domain settings) implements Target {
        @Override
        public double[] setting(double[] point) {
            return point;
        }

        @Override
        public Functionals at(List<double[]> points) {
            return Functionals.of(points);
        }

        @Override
        public ScoreFunction.Smooth mean(MeanFunction pointwise) {
            return pointwise;
        }

        @Override
        public List<double[]> trials(List<double[]> leaders, UniformRandomProvider random) {
            return leaders;
        }
    }
}
