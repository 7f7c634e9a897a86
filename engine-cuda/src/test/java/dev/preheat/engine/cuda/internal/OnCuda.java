package dev.preheat.engine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.engine.EngineException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.lifecycle.AfterContainerHook;
import net.jqwik.api.lifecycle.ContainerLifecycleContext;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Runs tests on the machine's GPU or, where there is none, on the emulator, where any misuse or leak fails them. With
 * neither they are skipped, unless {@code -Dcuda.required} makes that a failure. {@code -Dcuda.emulator} passes over a GPU.
 */
class OnCuda implements ExecutionCondition, AfterEachCallback, AfterAllCallback {
    private static final boolean EMULATED = OS.LINUX.isCurrentOs()
            && System.getProperty("os.arch").equals("amd64")
            && (Boolean.getBoolean("cuda.emulator") || !mayHaveGpu())
            && Emulator.hasCompiler();

    /** Why CUDA cannot be tested, or empty. */
    private static final String OBSTACLE = prepare();

    /** For tests that steer the emulator. */
    static final class Emulated extends OnCuda {
        @Override
        String obstacle() {
            return OBSTACLE.isEmpty() && !EMULATED ? "it needs the emulator; add -Dcuda.emulator" : OBSTACLE;
        }
    }

    /** The same for jqwik properties, which JUnit's extensions do not reach. */
    static final class Properties implements SkipExecutionHook, AfterContainerHook {
        @Override
        public SkipResult shouldBeSkipped(LifecycleContext context) {
            return OBSTACLE.isEmpty() ? SkipResult.doNotSkip() : SkipResult.skip(OBSTACLE);
        }

        @Override
        public void afterContainer(ContainerLifecycleContext context) {
            assertNothingLeft();
        }
    }

    /** Device files of the Linux driver and of WSL. */
    static boolean mayHaveGpu() {
        return !OS.LINUX.isCurrentOs() || Files.exists(Path.of("/dev/nvidiactl")) || Files.exists(Path.of("/dev/dxg"));
    }

    String obstacle() {
        return OBSTACLE;
    }

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        if (obstacle().isEmpty()) {
            return ConditionEvaluationResult.enabled("CUDA is available");
        }
        String message = "skipping " + context.getDisplayName() + ": " + obstacle();
        if (Boolean.getBoolean("cuda.required")) {
            throw new IllegalStateException("-Dcuda.required forbids " + message);
        }
        System.getLogger(OnCuda.class.getName()).log(System.Logger.Level.WARNING, message);
        return ConditionEvaluationResult.disabled(obstacle());
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (EMULATED) {
            Emulator.reset();
            assertThat(Emulator.takeFindings()).as("the emulator's findings").isEmpty();
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        assertNothingLeft();
    }

    private static void assertNothingLeft() {
        if (EMULATED) {
            assertThat(Emulator.takeFindings()).as("the emulator's findings").isEmpty();
            assertThat(Emulator.liveResources())
                    .as("resources left on the device")
                    .isZero();
        }
    }

    private static String prepare() {
        if (EMULATED) {
            Emulator.load();
            Libraries.loadDriver();
            return "";
        }
        try {
            Libraries.loadDriver();
            Context.requireDevice(0);
            Libraries.loadToolkit();
            return "";
        } catch (EngineException e) {
            return e.getMessage() + "; without a GPU, the emulator needs g++ on Linux x86-64";
        }
    }
}
