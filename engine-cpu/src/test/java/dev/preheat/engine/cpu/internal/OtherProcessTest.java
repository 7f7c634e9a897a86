package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.TRANSPOSED;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineException;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Reference;
import dev.preheat.engine.Sample;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a JVM started differently can show. */
class OtherProcessTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void theBitsAreTheSameOnAnyNumberOfThreadsAndWithoutTheVectorApi(int threads) throws Exception {
        assertThat(run(CLASS_PATH, "-XX:ActiveProcessorCount=" + threads, "digest"))
                .contains("openblas: OpenBLAS on " + threads + " thread", "without the Vector API", digest());
    }

    @Test
    void theVectorApiIsLoadedLateWhereTheLoaderIsExported() throws Exception {
        assertThat(run(CLASS_PATH, "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED", "vectors"))
                .contains("with the Vector API", "loaded at first: false", "distance: 4.0");
    }

    @Test
    void withoutOpenBlasAutoUsesEjmlAndSaysWhy() throws Exception {
        assertThat(run(CLASS_PATH, "-Dpreheat.openblas=/no/such/library", "by-name"))
                .contains("not using the openblas engine: -Dpreheat.openblas names", "ejml: EJML")
                .contains("refused: -Dpreheat.openblas names /no/such/library, but it did not load");
    }

    /** A copy of the bundled library stands in for the system's, so the bits must be the same. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void whenTheBundledLibraryDoesNotLoadTheSystemsIsUsed(@TempDir Path system) throws Exception {
        String digest = digest();
        Path bundled = Path.of(Loader.load(openblas_nolapack.class)).getParent();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(bundled, "lib{gfortran,quadmath}*")) {
            for (Path file : files) {
                Files.copy(file, system.resolve(file.getFileName()));
            }
        }
        Files.copy(bundled.resolve("libopenblas_nolapack.so.0"), system.resolve("libopenblasp.so.0"));
        String portable = Arrays.stream(CLASS_PATH.split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(".*(openblas|javacpp)-.*-(linux|macosx|windows)-[^/]*\\.jar"))
                .collect(Collectors.joining(File.pathSeparator));
        assertThat(run(portable, "-Djna.library.path=" + system, "digest"))
                .contains("openblas: the system's OpenBLAS 0.3.", "(libopenblasp.so.0)", digest);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void openBlasStartsNoThreadsAndTheEnvironmentIsAsItWas(@TempDir Path natives) throws Exception {
        assertThat(run(CLASS_PATH, "-Dpreheat.native.dir=" + natives, "threads"))
                .contains("threads left by the loader: 0", "OPENBLAS_NUM_THREADS=8")
                .contains("MAX_THREADS=" + BundledBinding.BUILT_FOR_THREADS + "\n");
        assertThat(natives.resolve("javacpp")).isNotEmptyDirectory();
        assertThat(natives.resolve("jna")).isDirectory();
    }

    @Test
    void ejmlRefusesWhatTheHeapCannotHoldAndCarriesOn() throws Exception {
        assertThat(run(CLASS_PATH, "-Xmx128m", "heap"))
                .contains(
                        "refused: a factor of 10000 rows on the Java heap (see -Xmx) needs", "made 5 matrices in turn");
    }

    /** Covers every operation that shares its work among threads. */
    private static String digest() {
        Sample s = Sample.of(Kernel.MATERN52, 2 * Panels.HEIGHT + 37);
        Inputs at = Sample.points(400, 0);
        try (Engine engine = Engines.open("openblas");
                Factor factor = s.factor(engine);
                Matrix v = engine.assemble(s.k(), s.x(), at);
                Matrix covariance = engine.assemble(s.k(), at, at)) {
            factor.solve(v);
            covariance.addGram(-1, v, TRANSPOSED);
            factor.solveTransposed(v);
            double[][] results = {
                Reference.take(factor.inverse()),
                engine.contract(s.k(), s.x(), at, v).sharedGradient(),
                engine.logKnowledgeGradient(Reference.random(400, 1), covariance, covariance.diagonal())
            };
            return "digest " + Arrays.deepHashCode(results);
        }
    }

    private static String run(String classPath, String option, String scenario) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder =
                new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", option, Child.class.getName(), scenario);
        builder.environment().put("CLASSPATH", classPath);
        builder.environment().put("OPENBLAS_NUM_THREADS", "8");
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    static final class Child {
        private Child() {}

        public static void main(String[] arguments) throws Exception {
            if (arguments[0].equals("threads")) {
                countThreads();
                return;
            }
            try (Engine engine = Engines.open(arguments[0].equals("heap") ? "ejml" : "auto")) {
                System.out.println(engine.name() + ": " + engine.description());
                switch (arguments[0]) {
                    case "digest" -> System.out.println(digest());
                    case "vectors" -> useVectors();
                    case "by-name" -> attempt(() -> Engines.open("openblas"));
                    default -> {
                        attempt(() -> Sample.of(Kernel.RBF, 10_000).factor(engine));
                        for (int made = 1; made <= 5; made++) {
                            engine.zeros(2500, 2500).close();
                            System.out.println("made " + made + " matrices in turn");
                        }
                    }
                }
            }
        }

        private static void useVectors() throws ReflectiveOperationException {
            System.out.println("loaded at first: "
                    + ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent());
            VectorModule.load();
            double[] out = new double[Loops.LANES];
            VectorLoops.create()
                    .squaredDistances(
                            new double[1][out.length], new double[] {2}, new double[] {1}, out, 0, out.length);
            System.out.println("distance: " + out[0]);
        }

        /** A native thread inherits the name of the one that started it. */
        private static void countThreads() throws Exception {
            FutureTask<Long> loading = new FutureTask<>(() -> {
                Engines.open("openblas").close();
                try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
                    return threads.filter(Child::isNamedLoader).count() - 1;
                }
            });
            new Thread(loading, "loader").start();
            System.out.println("threads left by the loader: " + loading.get());
            Function getenv = Jna.process().getFunction("getenv");
            System.out.println(
                    "OPENBLAS_NUM_THREADS=" + getenv.invokeString(new Object[] {"OPENBLAS_NUM_THREADS"}, false));
            System.out.println(Jna.library(Loader.load(openblas_nolapack.class))
                    .getFunction("openblas_get_config")
                    .invokeString(new Object[0], false));
        }

        private static boolean isNamedLoader(Path thread) {
            try {
                return Files.readString(thread.resolve("comm")).equals("loader\n");
            } catch (IOException ended) {
                return false;
            }
        }

        private static void attempt(Runnable action) {
            try {
                action.run();
            } catch (EngineException e) {
                System.out.println("refused: " + e.getMessage());
            }
        }
    }
}
