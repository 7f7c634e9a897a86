package dev.preheat.spark.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.internal.Placing;
import dev.preheat.engine.internal.Work;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;

/** The engines of an executor: one for each GPU that Spark assigns its tasks, kept for as long as it lives. */
final class ExecutorEngines {
    private static final int CPU = -1;

    /** A history on a cluster is at least this large, and an executor outlives many passes over it. */
    private static final Work WORK = Work.joint(10_000_000);

    private static final Map<Integer, Engine> OPEN = new HashMap<>();

    private ExecutorEngines() {}

    /** Returns the way to the fastest engine that the calling task may use. */
    static Supplier<Engine> forTask() {
        ResourceInformation assigned = TaskContext.get().resourcesJMap().get("gpu");
        return () -> open(device(assigned));
    }

    static Engine cpu() {
        return open(CPU);
    }

    /** Returns the number of the first assigned GPU. Where Spark assigns none, it is device 0, as outside Spark. */
    static int device(@Nullable ResourceInformation assigned) {
        if (assigned == null || assigned.addresses().length == 0) {
            return 0;
        }
        String address = assigned.addresses()[0];
        if (!address.matches("[0-9]{1,9}")) {
            throw new IllegalArgumentException("Spark assigned the GPU \"" + address
                    + "\"; expected a device number from spark.executor.resource.gpu.discoveryScript");
        }
        return Integer.parseInt(address);
    }

    private static synchronized Engine open(int device) {
        return OPEN.computeIfAbsent(device, key -> key == CPU ? Engines.open("cpu") : Placing.open(WORK, key));
    }
}
