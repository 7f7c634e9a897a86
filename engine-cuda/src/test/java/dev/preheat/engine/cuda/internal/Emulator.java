package dev.preheat.engine.cuda.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Loads and steers the host emulator. The native methods are in {@code emulator/src/control.cpp}. */
final class Emulator {
    static final long CAPACITY = 32L << 30;

    /** Once loaded, these satisfy JCuda's requests for libraries of the same names. */
    private static final List<String> LIBRARIES =
            List.of("libcuda.so.1", "libnvrtc.so.12", "libcublas.so.12", "libcusolver.so.11", "libcusolverMg.so.11");

    private Emulator() {}

    static boolean hasCompiler() {
        try {
            new ProcessBuilder("g++", "--version").start().destroy();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    static void load() {
        try {
            Process build = new ProcessBuilder("bash", "emulator/build")
                    .redirectErrorStream(true)
                    .start();
            String output = new String(build.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (build.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("the emulator did not build:\n" + output);
            }
            Path directory =
                    Path.of(output.lines().reduce((earlier, later) -> later).orElseThrow());
            LIBRARIES.forEach(library -> System.load(directory.resolve(library).toString()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void reset() {
        failAfter("", 0, 0);
        setCapacity(CAPACITY);
        skewProducts(0);
    }

    /**
     * Makes one call fail with a driver status, which cuBLAS and cuSOLVER translate.
     *
     * @param call its name without a version suffix, {@code *} for any that cleaning up does not need, or empty for none
     * @return whether the failure asked for before had not yet happened
     */
    static native boolean failAfter(String call, long successes, int status);

    static native void setCapacity(long bytes);

    /** Puts a relative error into every cuBLAS product. */
    static native void skewProducts(double error);

    /** Returns the bytes copied between host and device so far, in both directions. */
    static native long transferredBytes();

    /** Returns the kernels, fills and library calls so far. */
    static native long launches();

    /** Returns the blocking copies and synchronizations so far. */
    static native long waits();

    /** Returns what is allocated on device 0. */
    static native long allocatedBytes();

    static native long calls(String call);

    /** Counts allocations, modules, library handles and retained contexts. */
    static native long liveResources();

    /** Returns and forgets the misuses and leaks seen so far, one to a line. */
    static native String takeFindings();
}
