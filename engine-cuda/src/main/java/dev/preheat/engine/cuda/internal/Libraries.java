package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.KeptFiles;
import dev.preheat.engine.internal.NativeFolder;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import jcuda.JCudaVersion;
import jcuda.LibUtils;

/**
 * Loads JCuda's JNI libraries, and through them NVIDIA's: the system's own, or else those of {@link Toolkit}. JCuda's
 * classes load them in static initializers, where a failure is permanent and loses its reason, so this comes first.
 */
final class Libraries {
    private static final Set<Binding> LOADED = EnumSet.noneOf(Binding.class);

    /** Where Linux distributions, NVIDIA's container runtime and WSL put the driver. */
    private static final List<String> DRIVER_FOLDERS =
            List.of("/usr/lib/x86_64-linux-gnu", "/usr/lib64", "/usr/lib", "/usr/lib/wsl/lib");

    private enum Binding {
        DRIVER("JCudaDriver", "jcuda.driver.JCudaDriver", "libcuda.so.1", "nvcuda.dll"),
        NVRTC("JNvrtc", "jcuda.nvrtc.JNvrtc", "libnvrtc.so.12", "nvrtc64_120_0.dll"),
        CUBLAS("JCublas2", "jcuda.jcublas.JCublas2", "libcublas.so.12", "cublas64_12.dll"),
        CUSOLVER("JCusolver", "jcuda.jcusolver.JCusolverDn", "libcusolver.so.11", "cusolver64_11.dll");

        final String stem;
        final String type;
        final String library;

        Binding(String stem, String type, String onLinux, String onWindows) {
            this.stem = stem;
            this.type = type;
            library = isWindows() ? onWindows : onLinux;
        }
    }

    private Libraries() {}

    static synchronized boolean hasDriver() {
        String path = System.getenv().getOrDefault(isWindows() ? "PATH" : "LD_LIBRARY_PATH", "");
        return LOADED.contains(Binding.DRIVER)
                || Stream.concat(Stream.of(path.split(File.pathSeparator, -1)), DRIVER_FOLDERS.stream())
                        .anyMatch(folder -> !folder.isEmpty() && new File(folder, Binding.DRIVER.library).exists());
    }

    static void loadDriver() {
        requirePlatform();
        load(Binding.DRIVER, List.of(), "install the NVIDIA driver, 525 or later");
    }

    static void loadToolkit() {
        String remedy = isWindows()
                ? "install the CUDA 12 toolkit, and put its libraries on PATH"
                : "run \"preheat engines --install cuda\", or put a CUDA 12 toolkit's libraries on LD_LIBRARY_PATH";
        load(Binding.NVRTC, Toolkit.NVRTC, remedy);
        load(Binding.CUBLAS, Toolkit.CUBLAS, remedy);
        load(Binding.CUSOLVER, Toolkit.CUSOLVER, remedy);
    }

    static void requirePlatform() {
        String system = System.getProperty("os.name");
        String processor = System.getProperty("os.arch");
        if (!(system.equals("Linux") || isWindows()) || !(processor.equals("amd64") || processor.equals("x86_64"))) {
            throw new EngineException("CUDA needs Linux or Windows on x86-64; this is " + system + " on " + processor);
        }
    }

    static boolean isWindows() {
        return System.getProperty("os.name").toLowerCase(Locale.ROOT).startsWith("windows");
    }

    /** A library that is already loaded satisfies any later request for its name, wherever it came from. */
    private static synchronized void load(Binding binding, List<String> installed, String remedy) {
        if (LOADED.contains(binding)) {
            return;
        }
        Path file = unpack(binding);
        try {
            try {
                System.load(file.toString());
            } catch (UnsatisfiedLinkError notOnTheSystem) {
                Path folder = Toolkit.PINNED.folder();
                if (installed.isEmpty() || !Files.isDirectory(folder)) {
                    throw notOnTheSystem;
                }
                installed.forEach(name -> System.load(folder.resolve(name).toString()));
                System.load(file.toString());
            }
            initialize(binding, Objects.requireNonNull(file.getParent()));
        } catch (LinkageError | ClassNotFoundException e) {
            String cause =
                    String.valueOf(e.getMessage()).replace(file + ": ", "").replace(binding.library + ": ", "");
            throw new EngineException("cannot load " + binding.library + " (" + cause + "); " + remedy, e);
        }
        LOADED.add(binding);
    }

    private static Path unpack(Binding binding) {
        String name = LibUtils.createLibraryFileName(
                LibUtils.createPlatformLibraryName(binding.stem + "-" + JCudaVersion.get()));
        Path file = NativeFolder.of("jcuda").resolve(name);
        try (InputStream in = LibUtils.class.getResourceAsStream("/lib/" + name)) {
            if (in == null) {
                throw new EngineException(name + " is not on the class path; add JCuda's natives for this platform");
            }
            byte[] contents = in.readAllBytes();
            if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), contents)) {
                KeptFiles.replace(file, contents);
            }
            return file;
        } catch (IOException e) {
            throw new EngineException("cannot write " + file + " (" + e + "); " + NativeFolder.REMEDY, e);
        }
    }

    /**
     * JCuda's initializer loads whatever has the library's name in {@code java.io.tmpdir}, which anyone may have put
     * there, and no other setting moves it. So for that moment the property names our folder.
     */
    private static void initialize(Binding binding, Path folder) throws ClassNotFoundException {
        String usual = System.setProperty("java.io.tmpdir", folder.toString());
        try {
            Class.forName(binding.type, true, LibUtils.class.getClassLoader());
        } finally {
            System.setProperty("java.io.tmpdir", usual);
        }
    }
}
