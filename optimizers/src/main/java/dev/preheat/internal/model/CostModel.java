package dev.preheat.internal.model;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.FeatureProcess;
import dev.preheat.internal.gp.Features;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.ProcessSum;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Encoding;
import dev.preheat.internal.space.ValueSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The logarithm of a trial's cost. Before any cost is known, it is taken to grow in proportion to each fidelity, and the
 * surrogate models what that guess misses.
 */
public final class CostModel implements Surrogate {
    /** A fidelity whose values are not all positive numbers is taken to cost this share at its lowest. */
    private static final double LEAST_SHARE = 0.1;

    private final Setup setup;
    private final ScoreFunction.Smooth guess;
    private final Surrogate residual;

    /** Creates a model from a surrogate with one component and a linear warp. */
    public CostModel(Setup setup, Function<Setup, Surrogate> factory) {
        this.setup = setup;
        guess = guess(setup.domain());
        residual = factory.apply(
                setup.withPast(setup.past().stream().map(this::unexplained).toList()));
    }

    /** Returns the logarithm of a point's share of the cost at full fidelity, by its fidelities alone. */
    public static ScoreFunction.Smooth guess(Domain domain) {
        Encoding encoding = domain.encoding();
        int[] fidelities = IntStream.range(0, encoding.parameterCount())
                .filter(p -> domain.space().parameters().get(p).isFidelity())
                .toArray();
        Function<List<double[]>, ScoreFunction.Slopes> slopes = points -> {
            ScoreFunction.Slopes sum =
                    new ScoreFunction.Slopes(new double[points.size()], new double[points.size() * domain.dimension()]);
            for (int p : fidelities) {
                ValueSet values = domain.values(p);
                double least = values.isNumeric() && values.low() > 0 ? values.low() / values.high() : LEAST_SHARE;
                for (int j = 0; j < points.size(); j++) {
                    double u = Math.max(0, points.get(j)[encoding.feature(p)]);
                    double share = least + (1 - least) * u;
                    boolean log = values.parameter().isLog();
                    sum.scores()[j] += log ? (1 - u) * StrictMath.log(least) : StrictMath.log(share);
                    sum.gradients()[j * domain.dimension() + encoding.feature(p)] =
                            log ? -StrictMath.log(least) : (1 - least) / share;
                }
            }
            return sum;
        };
        return ScoreFunction.Smooth.of(points -> slopes.apply(points).scores(), slopes);
    }

    @Override
    public Belief given(Samples results) {
        Belief belief = residual.given(unexplained(results));
        Component only = belief.components().get(0);
        GaussianProcess guessed = new FeatureProcess(setup.engine(), Features.of(List.of(guess)));
        double unit = 1 / only.warp().slope(0);
        GaussianProcess sum = new ProcessSum(
                only.warp().invert(0),
                List.of(ProcessSum.Part.times(unit, only.process()), ProcessSum.Part.times(1, guessed)));
        Supplier<Marginals> leaveOneOut = () -> {
            Marginals left = belief.leaveOneOut();
            Vectors.addTo(left.means(), 1, guess.scores(results.points()));
            return left;
        };
        return Belief.of(
                List.of(new Component(1, sum, OutputWarp.linear(0, 1), only.noise() * unit * unit, 0, leaveOneOut)),
                results,
                belief.trust());
    }

    @Override
    public void close() {
        residual.close();
    }

    private Samples unexplained(Samples costs) {
        return new Samples(
                costs.dimension(),
                costs.coordinates(),
                Vectors.difference(costs.values(), guess.scores(costs.points())),
                costs.variances());
    }
}
