package dev.preheat.engine.cpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.engine.EngineException;
import org.junit.jupiter.api.Test;

/** The errors are worded as JavaCPP, JNA and glibc word them. */
class OpenBlasSearchTest {
    private static Cblas bundledFails(String cause) {
        Error error = new UnsatisfiedLinkError("no jniopenblas_nolapack in java.library.path: /usr/lib");
        if (cause != null) {
            error.initCause(new UnsatisfiedLinkError("/n/libjniopenblas_nolapack.so: " + cause));
        }
        throw error;
    }

    private static Cblas oldGlibc() {
        return bundledFails("/lib64/libc.so.6: version `GLIBC_2.32' not found (required by /n/libopenblas.so.0)");
    }

    private static Cblas absent(String name) {
        throw new UnsatisfiedLinkError("Unable to load library '" + name + "':\n" + name
                + ": cannot open shared object file: No such file or directory\nNative library (linux-x86-64/" + name
                + ") not found in resource path (a.jar)");
    }

    @Test
    void onAnOldGlibcTheSystemsLibraryIsUsed() {
        Cblas system = new Cblas("system", null, 1);
        assertThat(OpenBlasSearch.find(
                        null,
                        OpenBlasSearchTest::oldGlibc,
                        name -> name.equals("libopenblasp.so.0") ? absent(name) : system))
                .isSameAs(system);
    }

    @Test
    void withNoneTheMessageNamesGlibcAndAPackageAndNoJars() {
        assertThatThrownBy(() -> OpenBlasSearch.find(null, OpenBlasSearchTest::oldGlibc, OpenBlasSearchTest::absent))
                .isInstanceOf(EngineException.class)
                .hasMessageContainingAll("needs glibc 2.34", "the system has none", "dnf install openblas-threads")
                .hasMessageNotContainingAny("jars", "\n");
    }

    @Test
    void aLibraryThatFailsItsCheckIsNamedAndNotUsed() {
        assertThatThrownBy(() -> OpenBlasSearch.find(null, OpenBlasSearchTest::oldGlibc, name -> {
                    throw new EngineException("it failed the parity check");
                }))
                .hasMessageContaining("libopenblasp.so.0 was found, but it failed the parity check");
    }

    @Test
    void jarsAreAdvisedOnlyWhenTheyAreMissing() {
        assertThatThrownBy(() -> OpenBlasSearch.find(null, () -> bundledFails(null), OpenBlasSearchTest::absent))
                .hasMessageContainingAll("has no natives for", "add the org.bytedeco");
        assertThatThrownBy(() -> OpenBlasSearch.find(
                        null,
                        () -> bundledFails("failed to map segment from shared object"),
                        OpenBlasSearchTest::absent))
                .hasMessageContaining("set PREHEAT_NATIVE_DIR")
                .hasMessageNotContaining("jars");
    }

    @Test
    void aNamedLibraryNeverFallsBack() {
        assertThatThrownBy(() -> OpenBlasSearch.find("x.so", OpenBlasProvider::library, OpenBlasSearchTest::absent))
                .hasMessageContaining("names x.so, but it did not load (x.so: cannot open shared object file");
    }
}
