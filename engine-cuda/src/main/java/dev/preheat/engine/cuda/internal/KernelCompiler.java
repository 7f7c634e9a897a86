package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.NativeFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;

/**
 * Compiles the kernels with NVRTC, once for each user and architecture. The result is machine code where NVRTC knows
 * the device, which loads under any CUDA 12 driver. For a newer device it is PTX, which that device's driver finishes.
 */
final class KernelCompiler {
    static final List<String> FILES =
            List.of("common.cuh", "covariance.cuh", "assemble.cu", "contract.cu", "epigraph.cu", "matrix.cu");
    private static final KernelCache CACHE = new KernelCache(() -> NativeFolder.of("kernels"));

    private KernelCompiler() {}

    /** Loads all the kernels into the current context. Threads take turns, so that only the first compiles. */
    static synchronized Program load(int architecture) {
        String source = everyKernel();
        return CACHE.load(key(source, architecture), () -> compile(source, architecture), Program::new);
    }

    static String everyKernel() {
        return FILES.stream()
                .filter(file -> file.endsWith(".cu"))
                .map(file -> "#include \"" + file + "\"\n")
                .collect(Collectors.joining());
    }

    /** Returns all that an image depends on. The options name the architecture. */
    static List<String> key(String source, int architecture) {
        List<String> key = new ArrayList<>(List.of(version(), source));
        key.addAll(List.of(options(architecture)));
        FILES.forEach(file -> key.add(read(file)));
        return key;
    }

    static String version() {
        int[] major = new int[1];
        int[] minor = new int[1];
        Status.nvrtc("nvrtcVersion", JNvrtc.nvrtcVersion(major, minor));
        return major[0] + "." + minor[0];
    }

    /** Compiles a source, which may include any of the engine's files. */
    static byte[] compile(String source, int architecture) {
        String[] options = options(architecture);
        String[] contents = FILES.stream().map(KernelCompiler::read).toArray(String[]::new);
        nvrtcProgram program = new nvrtcProgram();
        Status.nvrtc(
                "nvrtcCreateProgram",
                JNvrtc.nvrtcCreateProgram(
                        program, source, "preheat.cu", contents.length, contents, FILES.toArray(String[]::new)));
        try {
            int status = JNvrtc.nvrtcCompileProgram(program, options.length, options);
            if (status != nvrtcResult.NVRTC_SUCCESS) {
                String[] log = new String[1];
                Status.nvrtc("nvrtcGetProgramLog", JNvrtc.nvrtcGetProgramLog(program, log));
                throw new EngineException(
                        "the kernels did not compile (" + nvrtcResult.stringFor(status) + "): " + log[0]);
            }
            return newestKnownUpTo(architecture) == architecture ? cubin(program) : ptx(program);
        } finally {
            Status.nvrtc("nvrtcDestroyProgram", JNvrtc.nvrtcDestroyProgram(program));
        }
    }

    private static String[] options(int architecture) {
        int target = newestKnownUpTo(architecture);
        return new String[] {
            "--std=c++17", "--gpu-architecture=" + (target == architecture ? "sm_" : "compute_") + target
        };
    }

    private static int newestKnownUpTo(int architecture) {
        int[] count = new int[1];
        Status.nvrtc("nvrtcGetNumSupportedArchs", JNvrtc.nvrtcGetNumSupportedArchs(count));
        int[] known = new int[count[0]];
        Status.nvrtc("nvrtcGetSupportedArchs", JNvrtc.nvrtcGetSupportedArchs(known));
        return Arrays.stream(known)
                .filter(candidate -> candidate <= architecture)
                .max()
                .orElseThrow(() -> new EngineException("the device, sm_" + architecture + ", is too old for CUDA 12"));
    }

    private static byte[] cubin(nvrtcProgram program) {
        long[] size = new long[1];
        Status.nvrtc("nvrtcGetCUBINSize", JNvrtc.nvrtcGetCUBINSize(program, size));
        byte[] image = new byte[Math.toIntExact(size[0])];
        Status.nvrtc("nvrtcGetCUBIN", JNvrtc.nvrtcGetCUBIN(program, image));
        return image;
    }

    private static byte[] ptx(nvrtcProgram program) {
        String[] text = new String[1];
        Status.nvrtc("nvrtcGetPTX", JNvrtc.nvrtcGetPTX(program, text));
        return (text[0] + '\0').getBytes(StandardCharsets.UTF_8);
    }

    static String read(String file) {
        try (InputStream in = KernelCompiler.class.getResourceAsStream(file)) {
            if (in == null) {
                throw new EngineException(file + " is missing from preheat-engine-cuda");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new EngineException("cannot read " + file + " from preheat-engine-cuda", e);
        }
    }
}
