package dev.preheat.internal.levi;

import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.roles.Roles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A function of points, as a function of the setting while the context stays that of one point. */
record InContext(Roles roles, ScoreFunction.Smooth whole, double[] context) implements ScoreFunction.Smooth {
    @Override
    public double[] scores(List<double[]> settings) {
        return whole.scores(points(settings));
    }

    @Override
    public Slopes slopes(List<double[]> settings) {
        Slopes slopes = whole.slopes(points(settings));
        int width = context.length;
        return new Slopes(
                slopes.scores(),
                Vectors.flatten(IntStream.range(0, settings.size())
                        .mapToObj(
                                i -> roles.setting(Arrays.copyOfRange(slopes.gradients(), i * width, (i + 1) * width)))
                        .toList()));
    }

    private List<double[]> points(List<double[]> settings) {
        return settings.stream().map(setting -> roles.join(setting, context)).toList();
    }
}
