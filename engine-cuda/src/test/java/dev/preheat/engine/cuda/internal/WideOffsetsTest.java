package dev.preheat.engine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Op;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The emulator pays only for the pages that are written, so a matrix can have entries past offset 2³¹. */
@ExtendWith(OnCuda.Emulated.class)
class WideOffsetsTest {
    private static final int N = 40;

    @Test
    void kernelsAndCublasGiveTheSameBitsWhenColumnsLieFarApart() {
        double[] near = work((scratch, n) -> scratch.matrix(n, n));
        double[] far = work((scratch, n) -> scratch.matrix(60_000_000, n).rows(60_000_000 - n, n));
        assertThat(near).doesNotContain(Double.NaN);
        assertThat(far).containsExactly(near);
    }

    private static double[] work(BiFunction<Scratch, Integer, View> place) {
        double[] values = new SplittableRandom(1).doubles(N).toArray();
        Inputs x = Inputs.of(1, values);
        Covariance k = Covariance.of(Kernel.MATERN32, 1, new double[] {0.3});
        try (Device device = Device.open(0, Tuning.DEFAULT)) {
            return device.call(scratch -> {
                View m = place.apply(scratch, N);
                View other = scratch.matrix(N, N);
                DeviceCovariance covariance = new DeviceCovariance(device, scratch, k, x, x);
                covariance.assemble(m);
                device.kernels().scaleColumns(m, scratch.upload(values));
                device.kernels().transpose(m, other);
                device.blas().addGram(m, 1, other, Op.PLAIN);
                device.kernels().mirrorLower(m);
                device.kernels()
                        .addToDiagonal(m, scratch.upload(device.kernels().columnDots(m, other, scratch)));
                device.blas().solve(m, Op.PLAIN, other);
                device.blas().addProduct(m, 1, other, Op.PLAIN, other, Op.PLAIN);
                return Epigraph.logKnowledgeGradient(
                        device, scratch, covariance.contract(m).sharedGradient(), m, values, null);
            });
        }
    }
}
