package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.internal.NativeFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A Maven artifact that holds NVIDIA's CUDA 12 libraries for Linux.
 *
 * @param bytes of the archive
 * @param unpackedBytes of the libraries that the engine needs
 */
record Toolkit(String version, String sha256, long bytes, long unpackedBytes) {
    static final Toolkit PINNED = new Toolkit(
            "12.6-9.5-1.5.11",
            "b9130f92e121c5ae39d93083b2db5305af3b53bab1ef232463e281593ebb74d0",
            2_026_748_503L,
            1_248_031_912L);

    /** What each binding needs, every library after those that it links to. */
    static final List<String> NVRTC = List.of("libnvrtc-builtins.so.12.6", "libnvrtc.so.12");

    static final List<String> CUBLAS = List.of("libcublasLt.so.12", "libcublas.so.12");
    static final List<String> CUSOLVER =
            List.of("libnvJitLink.so.12", "libcusparse.so.12", "libcusolver.so.11", "libcusolverMg.so.11");

    static final List<String> LIBRARIES =
            Stream.of(NVRTC, CUBLAS, CUSOLVER).flatMap(List::stream).toList();

    /** Where the libraries lie in the archive. */
    static final String INSIDE = "org/bytedeco/cuda/linux-x86_64/";

    static final String LICENCE =
            "These libraries are NVIDIA's, and are not part of Preheat. By using them you accept the"
                    + " NVIDIA CUDA Toolkit End User License Agreement: https://docs.nvidia.com/cuda/eula/";

    String coordinates() {
        return "org.bytedeco:cuda:" + version + ":jar:linux-x86_64-redist";
    }

    String fileName() {
        return "cuda-" + version + "-linux-x86_64-redist.jar";
    }

    String pathInRepository() {
        return "org/bytedeco/cuda/" + version + "/" + fileName();
    }

    /** Returns where the libraries are installed. The folder exists only once it is whole. */
    Path folder() {
        return NativeFolder.of("cuda").resolve(version + "-linux-x86_64");
    }
}
