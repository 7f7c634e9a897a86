package dev.preheat.internal.target;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.roles.Roles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * G(x) = E F(x, w), the objective F averaged over the environment w. Averaging is linear, so a Gaussian belief about F
 * is one about G. This object remembers the integrals it has done, and so should last for one step. The model must have
 * no input warp.
 */
final class Expectation {
    private final Roles roles;
    private final int width;
    private final IdentityHashMap<Covariance, AveragedKernel> kernels = new IdentityHashMap<>();

    Expectation(Roles roles) {
        this.roles = roles;
        width = roles.settings().dimension() + 1;
    }

    /** Returns G at some settings, for a posterior to evaluate. */
    Functionals at(List<double[]> settings) {
        Inputs lifted = Inputs.of(width, Vectors.flatten(AveragedKernel.liftSettings(settings)));
        return new Functionals() {
            @Override
            public int size() {
                return lifted.size();
            }

            @Override
            public Matrix covariance(Engine engine, Covariance k, Inputs points, Op op) {
                return averaged(k).assemble(engine, lifted, points, op);
            }

            @Override
            public double[] variances(Covariance k) {
                return Vectors.filled(size(), averaged(k).variance());
            }

            @Override
            public double[] gradient(Engine engine, Covariance k, Inputs points, Matrix weights) {
                return averaged(k).gradient(engine, lifted, points, weights);
            }
        };
    }

    /** Returns the posterior mean of G as a function of the setting, from that of F. */
    ScoreFunction.Smooth mean(MeanFunction pointwise) {
        List<MeanFunction.Term> terms = new ArrayList<>();
        for (MeanFunction.Term term : pointwise.terms()) {
            terms.addAll(averaged(term.covariance()).terms(term.support(), term.weights()));
        }
        MeanFunction lifted = new MeanFunction(
                pointwise.engine(), new InputWarp(Vectors.filled(width, 1)), pointwise.constant(), terms);
        return new ScoreFunction.Smooth() {
            @Override
            public double[] scores(List<double[]> settings) {
                return lifted.scores(AveragedKernel.liftSettings(settings));
            }

            @Override
            public Slopes slopes(List<double[]> settings) {
                Slopes slopes = lifted.slopes(AveragedKernel.liftSettings(settings));
                double[] gradients = new double[settings.size() * (width - 1)];
                Arrays.setAll(gradients, i -> slopes.gradients()[i + i / (width - 1)]);
                return new Slopes(slopes.scores(), gradients);
            }
        };
    }

    private AveragedKernel averaged(Covariance k) {
        return kernels.computeIfAbsent(k, key -> new AveragedKernel(roles, key));
    }
}
