package dev.preheat.engine.cuda.internal;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.EngineMemoryException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * One device's primary context, which cuBLAS and cuSOLVER share with us. Any thread may enter, one at a time, and leaves
 * with whatever context it had before. The context is released when its last holder lets go.
 */
final class Context {
    private static final Logger LOG = System.getLogger(Context.class.getName());

    final String name;
    /** The compute capability, as in {@code sm_80}. */
    final int architecture;

    private final CUdevice device = new CUdevice();
    private final CUcontext handle = new CUcontext();
    private int holders = 1;
    private boolean entered;
    private boolean warned;
    private Runnable afterEachUse = () -> {};

    /** The caller is the first holder. */
    Context(int ordinal) {
        Status.driver("cuDeviceGet", JCudaDriver.cuDeviceGet(device, ordinal));
        name = nameOf(device);
        architecture = 10 * attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        int status = JCudaDriver.cuDevicePrimaryCtxRetain(handle, device);
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            throw new EngineMemoryException("a context on the GPU", 0, 0);
        }
        Status.driver("cuDevicePrimaryCtxRetain", status);
    }

    /** Starts the driver, and fails unless it has a device with that number. */
    static void requireDevice(int ordinal) {
        int status = JCudaDriver.cuInit(0);
        if (status == CUresult.CUDA_ERROR_NO_DEVICE) {
            throw new EngineException("the NVIDIA driver sees no device; check nvidia-smi and CUDA_VISIBLE_DEVICES");
        }
        Status.driver("cuInit", status);
        int[] value = new int[1];
        Status.driver("cuDriverGetVersion", JCudaDriver.cuDriverGetVersion(value));
        if (value[0] < 12_000) {
            throw new EngineException("the NVIDIA driver supports only CUDA " + value[0] / 1_000 + "."
                    + value[0] % 1_000 / 10 + "; install driver 525 or later");
        }
        Status.driver("cuDeviceGetCount", JCudaDriver.cuDeviceGetCount(value));
        if (ordinal >= value[0]) {
            throw new EngineException(
                    "there is no CUDA device " + ordinal + "; the driver sees " + value[0] + ", numbered from 0");
        }
    }

    /** Returns a device's product name, with no context made. */
    static String nameOf(int ordinal) {
        CUdevice device = new CUdevice();
        Status.driver("cuDeviceGet", JCudaDriver.cuDeviceGet(device, ordinal));
        return nameOf(device);
    }

    private static String nameOf(CUdevice device) {
        byte[] text = new byte[256];
        Status.driver("cuDeviceGetName", JCudaDriver.cuDeviceGetName(text, text.length, device));
        String padded = new String(text, StandardCharsets.US_ASCII) + '\0';
        return padded.substring(0, padded.indexOf('\0'));
    }

    synchronized <T> T call(Supplier<T> work) {
        if (entered) {
            return work.get();
        }
        try {
            Status.driver("cuCtxPushCurrent", JCudaDriver.cuCtxPushCurrent(handle));
            entered = true;
            return work.get();
        } finally {
            if (entered) {
                entered = false;
                afterEachUse.run();
                cleanUp(() -> Status.driver("cuCtxPopCurrent", JCudaDriver.cuCtxPopCurrent(new CUcontext())));
                releaseIfUnheld();
            }
        }
    }

    void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    synchronized void afterEachUse(Runnable listener) {
        afterEachUse = listener;
    }

    synchronized void hold() {
        holders++;
    }

    synchronized void letGo() {
        holders--;
        if (!entered) {
            releaseIfUnheld();
        }
    }

    /**
     * Runs a step that frees something. After a device fault every such step fails, so the first failure is logged and
     * none is thrown: the rest must still run, and the fault itself must be what the caller sees.
     */
    synchronized void cleanUp(Runnable step) {
        try {
            step.run();
        } catch (EngineException e) {
            LOG.log(warned ? Level.DEBUG : Level.WARNING, "while releasing {0}: {1}", name, e.getMessage());
            warned = true;
        }
    }

    private void releaseIfUnheld() {
        if (holders == 0) {
            cleanUp(() -> Status.driver("cuDevicePrimaryCtxRelease", JCudaDriver.cuDevicePrimaryCtxRelease(device)));
        }
    }

    private int attribute(int which) {
        int[] value = new int[1];
        Status.driver("cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, which, device));
        return value[0];
    }
}
