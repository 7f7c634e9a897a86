package dev.preheat.internal.target;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.KernelIntegrals;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * G(x) = E F(x, w), the objective F averaged over the environment w, as in stratified Bayesian optimization. Averaging
 * is linear, so a Gaussian belief about F is one about G. A kernel with no input warp is averaged in closed form, and
 * anything else over fixed nodes.
 */
public final class Expectation implements Target {
    /** The middles of this many equally likely strata keep 98% of a normal input's variance. */
    private static final int NODES = 64;

    /** Each of this many leading settings is tried with as many draws of the environment. */
    private static final int DRAWS = 4;

    private final Roles roles;
    private final int width;
    private final List<double[]> environments;

    public Expectation(Roles roles) {
        this.roles = roles;
        width = roles.settings().dimension() + 1;
        environments = roles.nodes(NODES);
    }

    @Override
    public Domain settings() {
        return roles.settings();
    }

    @Override
    public double[] setting(double[] point) {
        return roles.setting(point);
    }

    @Override
    public Functionals at(List<double[]> settings) {
        Inputs lifted = Inputs.of(width, Vectors.flatten(AveragedKernel.liftSettings(settings)));
        List<double[]> nodes = new ArrayList<>();
        environments.forEach(environment -> settings.forEach(setting -> nodes.add(roles.join(setting, environment))));
        return new Functionals(settings.size(), nodes, new KernelIntegrals() {
            /** The same kernel is met again at every step of an ascent. */
            private final Map<Covariance, AveragedKernel> kernels = new HashMap<>();

            @Override
            public Matrix covariance(Engine engine, Covariance k, Inputs points, Op op) {
                return averaged(k).assemble(engine, lifted, points, op);
            }

            @Override
            public double[] variances(Engine engine, Covariance k) {
                return Vectors.filled(lifted.size(), averaged(k).variance());
            }

            @Override
            public double[] gradient(Engine engine, Covariance k, Inputs points, Matrix weights) {
                return averaged(k).gradient(engine, lifted, points, weights);
            }

            private AveragedKernel averaged(Covariance k) {
                return kernels.computeIfAbsent(k, key -> new AveragedKernel(roles, key));
            }
        });
    }

    @Override
    public ScoreFunction.Smooth mean(MeanFunction pointwise) {
        List<MeanFunction.Term> exact = new ArrayList<>();
        List<MeanFunction.Term> warped = new ArrayList<>();
        for (MeanFunction.Term term : pointwise.terms()) {
            if (term.warp().isIdentity()) {
                exact.addAll(new AveragedKernel(roles, term.covariance()).terms(term.support(), term.weights()));
            } else {
                warped.add(term);
            }
        }
        MeanFunction lifted = new MeanFunction(pointwise.engine(), pointwise.constant(), exact, List.of());
        ScoreFunction.Smooth closed =
                ScoreFunction.Smooth.of(settings -> lifted.scores(AveragedKernel.liftSettings(settings)), settings -> {
                    ScoreFunction.Slopes slopes = lifted.slopes(AveragedKernel.liftSettings(settings));
                    double[] gradients = new double[settings.size() * (width - 1)];
                    Arrays.setAll(gradients, i -> slopes.gradients()[i + i / (width - 1)]);
                    return new ScoreFunction.Slopes(slopes.scores(), gradients);
                });
        return warped.isEmpty() && pointwise.linears().isEmpty()
                ? closed
                : closed.plus(overNodes(new MeanFunction(pointwise.engine(), 0, warped, pointwise.linears())));
    }

    @Override
    public List<double[]> trials(List<double[]> leaders, UniformRandomProvider random) {
        List<double[]> points = new ArrayList<>();
        for (double[] leader : leaders.subList(0, Math.min(DRAWS, leaders.size()))) {
            roles.draw(DRAWS, random).forEach(environment -> points.add(roles.join(leader, environment)));
        }
        return points;
    }

    private ScoreFunction.Smooth overNodes(MeanFunction mean) {
        ScoreFunction scores = settings -> Vectors.inChunks(settings, NODES, some -> at(some).average(mean::scores));
        return ScoreFunction.Smooth.of(
                scores,
                settings -> new ScoreFunction.Slopes(
                        scores.scores(settings),
                        roles.settingsOf(
                                at(settings).average(nodes -> mean.slopes(nodes).gradients()))));
    }
}
