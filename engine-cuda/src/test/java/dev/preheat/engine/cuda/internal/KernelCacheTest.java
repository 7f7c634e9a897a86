package dev.preheat.engine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.Engines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

class KernelCacheTest {
    @TempDir
    Path folder;

    private int compiles;

    @Test
    void anImageIsCompiledAgainOnlyIfItsKeyChangesOrItCannotBeUsed() throws IOException {
        assertThat(List.of(load("a", 0), load("a", 0))).containsOnly(1);
        try (Stream<Path> files = Files.list(folder)) {
            Path file = files.findFirst().orElseThrow();
            byte[] contents = Files.readAllBytes(file);
            contents[0] ^= 64;
            Files.write(file, contents);
        }
        assertThat(load("a", 0)).isEqualTo(2);
        assertThat(load("a", 2)).as("after the driver refuses it").isEqualTo(3);
        assertThat(List.of(load("b", 0), load("a", 0))).containsExactly(4, 3);
    }

    @Test
    @ExtendWith(OnCuda.Emulated.class)
    void theKeyCoversTheSourcesTheOptionsTheArchitectureAndTheCompiler() {
        Libraries.loadToolkit();
        assertThat(KernelCompiler.key("source", 80))
                .contains("source", KernelCompiler.read("common.cuh"), KernelCompiler.version())
                .contains("--std=c++17", "--gpu-architecture=sm_80");
    }

    @Test
    @ExtendWith(OnCuda.Emulated.class)
    void aSecondProcessCompilesNothing() throws IOException {
        assertThat(countsOfAProcess()).contains("\"compiles\":1}");
        assertThat(countsOfAProcess()).matches("\\{\"launches\":1,\"waits\":\\d+,\"bytes\":48,\"compiles\":0}\n");
    }

    public static void main(String[] arguments) {
        try (var engine = Engines.open("cuda");
                var zeros = engine.zeros(2, 3)) {
            zeros.download();
        }
    }

    private String countsOfAProcess() throws IOException {
        Path counts = folder.resolve("counts.json");
        ProcessBuilder builder = new ProcessBuilder(
                "emulator/run",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dpreheat.native.dir=" + folder.resolve("native"),
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName());
        builder.environment().put("PREHEAT_EMULATOR_COUNTS", counts.toString());
        Path log = folder.resolve("log");
        Process process =
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        assertThat(process.onExit().join().exitValue())
                .as(Files.readString(log))
                .isZero();
        return Files.readString(counts);
    }

    /** An image is the number of the compilation that made it. */
    private int load(String key, int refused) {
        return new KernelCache(() -> folder).load(List.of(key), () -> new byte[] {(byte) ++compiles}, image -> {
            if (image[0] == refused) {
                throw new EngineException("refused");
            }
            return (int) image[0];
        });
    }
}
