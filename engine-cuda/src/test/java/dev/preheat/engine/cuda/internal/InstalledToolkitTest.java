package dev.preheat.engine.cuda.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import jcuda.jcublas.JCublas2;
import jcuda.jcusolver.JCusolver;
import jcuda.libraryPropertyType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** NVIDIA's own libraries, as the installer leaves them. {@code check-installed} runs this, in a process of its own. */
@EnabledIfSystemProperty(named = "cuda.installed", matches = "true")
class InstalledToolkitTest {
    private static final Pattern KERNEL = Pattern.compile("__launch_bounds__\\(.*?\\)\\s+(\\w+)\\(");

    @Test
    void theLibrariesLoadAndNvrtcCompilesEveryKernel() throws IOException {
        Libraries.loadToolkit();
        String mapped = Files.readString(Path.of("/proc/self/maps"));
        Toolkit.LIBRARIES.forEach(name -> assertThat(mapped.contains(Toolkit.PINNED.folder() + "/" + name))
                .as("%s is loaded from %s", name, Toolkit.PINNED.folder())
                .isTrue());
        int[] blas = new int[1];
        int[] solver = new int[1];
        Status.blas("cublasGetProperty", JCublas2.cublasGetProperty(libraryPropertyType.MAJOR_VERSION, blas));
        Status.solver("cusolverGetProperty", JCusolver.cusolverGetProperty(libraryPropertyType.MAJOR_VERSION, solver));
        assertThat(List.of(blas[0], solver[0])).containsExactly(12, 11);
        System.out.println(
                "loaded cuBLAS " + blas[0] + ", cuSOLVER " + solver[0] + " and NVRTC " + KernelCompiler.version());

        List<String> kernels = KernelCompiler.FILES.stream()
                .flatMap(file -> KERNEL.matcher(KernelCompiler.read(file)).results())
                .map(match -> match.group(1))
                .toList();
        assertThat(kernels).contains("assemble", "contract_terms", "epigraph", "mirror_lower");
        for (int architecture : new int[] {60, 75, 80, 90, 120}) {
            String image = new String(KernelCompiler.compile(KernelCompiler.everyKernel(), architecture), ISO_8859_1);
            // Machine code has a section for each kernel, and PTX an entry.
            kernels.forEach(kernel -> assertThat(
                            image.contains(".text." + kernel + "\0") || image.contains(".entry " + kernel + "("))
                    .as("%s for sm_%d", kernel, architecture)
                    .isTrue());
            System.out.println("sm_" + architecture + ": " + kernels.size() + " kernels, " + image.length() + " bytes");
        }
    }
}
