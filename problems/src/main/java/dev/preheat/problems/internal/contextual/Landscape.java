package dev.preheat.problems.internal.contextual;

import dev.preheat.ModelOptions;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.LatinHypercube;
import dev.preheat.problems.internal.simulator.RandomSurface;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A drawn function of one context and one setting, both from 0 to 100, observed with standard normal noise. */
final class Landscape {
    static final double SIDE = 100;
    static final double SD = 10;

    /** They are stratified, so this many estimate the average over contexts better than 250 independent ones. */
    static final int TEST_CONTEXTS = 100;

    static final Space SPACE = Space.builder()
            .add(Parameter.real("context", 0, SIDE).role(Role.CONTEXT))
            .real("setting", 0, SIDE)
            .build();

    private record Test(Point context, RandomSurface.Section truth) {}

    private final RandomSurface surface;
    private final List<Test> tests;

    /** Draws the contexts in which policies are tested. */
    Landscape(RandomSurface surface, UniformRandomProvider random) {
        this.surface = surface;
        tests = LatinHypercube.draw(TEST_CONTEXTS, 1, random).stream()
                .map(share -> new Test(Point.of(Map.of("context", SIDE * share[0])), surface.across(share[0])))
                .toList();
    }

    static RandomSurface surface(double lengthscale, UniformRandomProvider random) {
        return RandomSurface.draw(lengthscale / SIDE, SD, random);
    }

    /** Returns the very model that functions of this lengthscale are drawn from. */
    static ModelOptions trueModel(double lengthscale) {
        return ModelOptions.FITTED
                .withKernel(Kernel.RBF)
                .withMean(0)
                .withVariance(SD * SD)
                .withLengthscales(lengthscale, lengthscale)
                .withNoise(1);
    }

    double evaluate(Point point, UniformRandomProvider random) {
        return surface.across(point.real("context") / SIDE).at(point.real("setting") / SIDE)
                + ZigguratSampler.NormalizedGaussian.of(random).sample();
    }

    /** Returns how much the policy's settings fall short of the best ones, on average over the contexts. */
    double opportunityCost(Policy policy) {
        return tests.stream()
                .mapToDouble(test ->
                        test.truth.regret(policy.best(test.context).point().real("setting") / SIDE))
                .average()
                .orElseThrow();
    }
}
