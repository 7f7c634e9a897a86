package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Sensitivity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The process x ↦ inner(x − s), where s is a pose's shift. It holds no engine memory. */
record Shifted(GaussianProcess inner, Axes axes, double[] pose) implements GaussianProcess {
    @Override
    public Engine engine() {
        return inner.engine();
    }

    @Override
    public Moments at(Functionals functionals) {
        Moments there = inner.at(new Functionals(functionals.size(), axes.aligned(functionals.nodes(), pose), null));
        return new Moments(functionals, there.means(), there.variances(), there.roundings(), null, List.of(there));
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        return inner.covariance(rows.parts().get(0), columns.parts().get(0));
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        return inner.gradient(points.parts().get(0), by.ofPart(0, 1, 1));
    }

    @Override
    public MeanFunction mean() {
        return shifted(inner.mean());
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        return shifted(inner.covarianceWith(points.parts().get(0), weights));
    }

    @Override
    public double cost() {
        return inner.cost();
    }

    @Override
    public @Nullable Covariance kernel() {
        return inner.kernel();
    }

    private MeanFunction shifted(MeanFunction function) {
        return MeanFunction.of(
                engine(),
                ScoreFunction.Smooth.of(
                        points -> function.scores(axes.aligned(points, pose)),
                        points -> function.slopes(axes.aligned(points, pose))));
    }
}
