package dev.preheat.engine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Distribution;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Kernel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.logging.Logger;
import jcuda.driver.CUresult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(OnCuda.class)
class OptimizerOnCudaTest {
    private static final Space PLANE =
            Space.builder().real("x", 0, 1).real("y", 0, 1).build();
    private static final ModelOptions FIXED = ModelOptions.FITTED
            .withKernel(Kernel.MATERN52)
            .withMean(0)
            .withVariance(1)
            .withLengthscales(0.4, 0.4)
            .withTaskVariance(0.1)
            .withTaskLengthscales(0.5, 0.5)
            .withNoise(0.01);

    @BeforeEach
    void sendAllWorkToTheDevice() {
        StatedRates.use(StatedRates.A100, StatedRates.CRAWLING);
    }

    /** Searches stop at a tolerance, so they magnify rounding; a wrong operation moves a suggestion far more. */
    @ParameterizedTest
    @EnumSource(names = {"WSKG", "EI", "BLEND", "RGPE", "SBO", "LEVI"})
    void suggestsWhatTheCpuDoes(Method method) {
        assertThat(suggestions(method, "cuda")).containsExactly(suggestions(method, "cpu"), within(1e-4));
    }

    @Test
    void summarizedHistoryPredictsWhatItDoesOnTheCpu() {
        assertThat(summarizedPrediction("cuda")).containsExactly(summarizedPrediction("cpu"), within(1e-8));
    }

    @Test
    @ExtendWith(OnCuda.Emulated.class)
    void bytesCopiedInOneStepGrowNoFasterThanTheHistory() {
        long small = bytesInOneStep(300);
        long large = bytesInOneStep(1_200);
        assertThat(small).isPositive();
        // Four times the rows would be sixteen times the bytes if anything of size n² crossed.
        assertThat(large).isLessThan(5 * small);
    }

    @Test
    @ExtendWith(OnCuda.Emulated.class)
    void autoMovesToTheCpuWithAWarningWhenTheDeviceFillsUp() {
        List<String> warnings = new ArrayList<>();
        Logger log = Logger.getLogger(Optimizer.class.getName());
        log.setFilter(record -> !warnings.add(record.getMessage() + " " + List.of(record.getParameters())));
        List<Point> at = List.of(point(new SplittableRandom(5)));
        Emulator.setCapacity(10_000_000);
        try (Optimizer auto = warm(2_000, "auto");
                Optimizer named = warm(2_000, "cuda");
                Optimizer cpu = warm(2_000, "cpu")) {
            assertThat(auto.engineName()).isEqualTo("cuda");
            assertThat(auto.predict(at)).isEqualTo(cpu.predict(at));
            assertThat(auto.engineName()).isEqualTo(cpu.engineName());
            assertThat(warnings).singleElement().asString().contains("to the CPU", "bytes", "are free");

            assertThatThrownBy(() -> named.predict(at)).isInstanceOf(EngineMemoryException.class);
        } finally {
            log.setFilter(null);
        }
    }

    @Test
    @ExtendWith(OnCuda.Emulated.class)
    void autoMovesToTheCpuWhenALibraryRunsOutOfMemory() {
        List<Point> at = List.of(point(new SplittableRandom(5)));
        try (Optimizer auto = warm(600, "auto");
                Optimizer cpu = warm(600, "cpu")) {
            assertThat(auto.engineName()).isEqualTo("cuda");
            Emulator.failAfter("cublasDtrsm", 0, CUresult.CUDA_ERROR_OUT_OF_MEMORY);
            assertThat(auto.predict(at)).isEqualTo(cpu.predict(at));
            assertThat(auto.engineName()).isEqualTo(cpu.engineName());
        }
    }

    @Test
    void autoMovesToTheDeviceOnceTheCurrentTaskIsLarge() {
        SplittableRandom random = new SplittableRandom(5);
        List<Point> at = List.of(point(random));
        try (Optimizer auto =
                Optimizer.maximizing(PLANE).method(Method.KG).model(FIXED).build()) {
            for (int results = 1; results <= 500; results++) {
                Point point = point(random);
                auto.tell(point, objective(point));
                if (results >= 499) {
                    assertThat(auto.predict(at).get(0).mean()).isCloseTo(objective(at.get(0)), within(0.1));
                    assertThat(auto.engineName().equals("cuda")).isEqualTo(results == 500);
                }
            }
        }
    }

    @Test
    @ExtendWith(OnCuda.Emulated.class)
    void aModelThatFreeMemoryDecidesIsNoted() {
        List<String> warnings = new ArrayList<>();
        Logger log = Logger.getLogger("dev.preheat.internal.surrogate.PastModel");
        log.setFilter(record -> !warnings.add(record.getMessage()));
        Emulator.setCapacity(1_000_000);
        try (Optimizer optimizer = warm(400, "cuda")) {
            assertThatThrownBy(optimizer::ask).isInstanceOf(EngineMemoryException.class);
            assertThat(warnings).first().asString().contains("in place of the exact model of 400 rows", "free");
        } finally {
            log.setFilter(null);
        }
    }

    private static double[] suggestions(Method method, String engine) {
        Parameter y =
                switch (method) {
                    case SBO -> Parameter.environment("y", new Distribution.Uniform(0, 1));
                    case LEVI -> Parameter.real("y", 0, 1).role(Role.CONTEXT);
                    default -> Parameter.real("y", 0, 1);
                };
        Space space = Space.builder().real("x", 0, 1).add(y).build();
        Optimizer.Builder builder = Optimizer.maximizing(space).method(method).history(history(space, 30));
        try (Optimizer optimizer = builder.engine(engine).seed(1).build()) {
            SplittableRandom random = new SplittableRandom(2);
            for (int i = 0; i < 12; i++) {
                Point point = point(random);
                optimizer.tell(point, objective(point), 0.01);
            }
            Point first = step(optimizer);
            Point second = step(optimizer);
            assertThat(optimizer.engineName().equals("cuda")).isEqualTo(engine.equals("cuda"));
            return new double[] {first.real("x"), first.real("y"), second.real("x"), second.real("y")};
        }
    }

    private static double[] summarizedPrediction(String engine) {
        Optimizer.Builder builder =
                Optimizer.maximizing(PLANE).method(Method.WSKG).history(history(PLANE, 200));
        try (Optimizer optimizer = builder.model(FIXED.withHistoryMode(ModelOptions.HistoryMode.SUMMARY))
                .engine(engine)
                .build()) {
            Prediction prediction =
                    optimizer.predict(List.of(point(new SplittableRandom(5)))).get(0);
            return new double[] {prediction.mean(), prediction.sd()};
        }
    }

    private static long bytesInOneStep(int rows) {
        try (Optimizer optimizer = warm(rows, "cuda")) {
            Trial trial = optimizer.ask();
            long before = Emulator.transferredBytes();
            optimizer.tell(trial, objective(trial.point()), 0.01);
            optimizer.ask();
            return Emulator.transferredBytes() - before;
        }
    }

    private static Point step(Optimizer optimizer) {
        Trial trial = optimizer.ask();
        optimizer.tell(trial, objective(trial.point()), 0.01);
        return trial.point();
    }

    private static Optimizer warm(int rows, String engine) {
        return Optimizer.maximizing(PLANE)
                .method(Method.WSKG)
                .model(FIXED)
                .history(history(PLANE, rows))
                .engine(engine)
                .build();
    }

    private static History history(Space space, int rows) {
        SplittableRandom random = new SplittableRandom(1);
        List<PastTask> tasks = new ArrayList<>();
        for (int task = 0; task < 2; task++) {
            PastTask.Builder past = PastTask.builder("task " + task, space);
            for (int i = 0; i < rows / 2; i++) {
                Point point = point(random);
                past.add(point, objective(point) + 0.2 * task * point.real("x") + 0.1 * random.nextGaussian(), 0.01);
            }
            tasks.add(past.build());
        }
        return History.of(tasks);
    }

    private static Point point(SplittableRandom random) {
        return Point.of(Map.of("x", random.nextDouble(), "y", random.nextDouble()));
    }

    private static double objective(Point point) {
        return Math.sin(5 * point.real("x") + 2 * point.real("y")) * (1.2 - point.real("y"));
    }
}
