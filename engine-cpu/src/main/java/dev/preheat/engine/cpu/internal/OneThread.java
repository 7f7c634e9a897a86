package dev.preheat.engine.cpu.internal;

import com.sun.jna.Platform;
import dev.preheat.engine.EngineException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps OpenBLAS from starting its own threads. They spin when idle, hold buffers, queue callers behind one another, and
 * make the rounding depend on their number; {@link Tasks} has none of these faults. The library starts them as it loads,
 * so only the environment can prevent it.
 */
final class OneThread {
    private OneThread() {}

    /** Runs {@code load} with the variables set to 1. Where the launcher has set them, this saves starting JNA. */
    static <T> T whileLoading(Supplier<T> load, String... variables) {
        List<String> others = Stream.of(variables)
                .filter(name -> !"1".equals(System.getenv(name)))
                .toList();
        others.forEach(name -> set(name, "1"));
        try {
            return load.get();
        } finally {
            // Java's view of the environment is a copy from before the change.
            others.forEach(name -> set(name, System.getenv(name)));
        }
    }

    private static void set(String name, @Nullable String value) {
        try {
            if (Platform.isWindows()) {
                call("SetEnvironmentVariableA", name, value);
            } else if (value == null) {
                call("unsetenv", name);
            } else {
                call("setenv", name, value, 1);
            }
        } catch (EngineException | LinkageError e) {
            // The threads then start and stay idle, which Cblas leaves room for.
            System.getLogger(OneThread.class.getName()).log(Level.DEBUG, "cannot set {0}: {1}", name, e.toString());
        }
    }

    private static void call(String function, @Nullable Object... arguments) {
        Jna.process().getFunction(function).invokeInt(arguments);
    }
}
