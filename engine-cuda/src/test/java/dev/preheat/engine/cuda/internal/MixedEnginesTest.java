package dev.preheat.engine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Reference;
import dev.preheat.engine.internal.Placing;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.ProcessSum;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(OnCuda.class)
class MixedEnginesTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void aSumOfAProcessOnTheDeviceAndOneOnTheCpuIsWhatItIsOnTheCpuAlone(int pending) {
        try (Engine device = Engines.open("cuda")) {
            Engine host = Placing.host(device);
            assertThat(host.isAccelerator()).isFalse();
            Reference.assertClose(gains(device, host, pending), gains(host, host, pending), 1e-9);
            assertThat(device.openCount() + host.openCount()).isZero();
        }
    }

    private static double[] gains(Engine first, Engine second, int pending) {
        try (Posterior a = posterior(first, 1);
                Posterior b = posterior(second, 2);
                Posterior sum = Posterior.assuming(ProcessSum.of(a, b), points(pending, 3), 0.1);
                Moments alternatives = sum.at(points(6, 4))) {
            KnowledgeGradient gain = new KnowledgeGradient(sum, alternatives, 0.1, true);
            ScoreFunction.Slopes slopes = gain.slopes(points(3, 5));
            return Vectors.flatten(List.of(gain.scores(points(3, 5)), slopes.scores(), slopes.gradients()));
        }
    }

    private static Posterior posterior(Engine engine, int seed) {
        Covariance k = Covariance.of(Kernel.MATERN52, seed, new double[] {0.3, 0.5});
        GaussianProcess prior = new KernelProcess(engine, InputWarp.identity(2), 0, k, null);
        return Posterior.of(prior, points(7, seed), Reference.random(7, seed), Vectors.filled(7, 0.1));
    }

    private static List<double[]> points(int count, int seed) {
        return IntStream.range(0, count)
                .mapToObj(i -> Reference.random(2, 1_000L * (100 * seed + i)))
                .toList();
    }
}
