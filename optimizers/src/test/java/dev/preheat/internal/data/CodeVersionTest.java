package dev.preheat.internal.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodeVersionTest {
    private static final String CLASS = "dev/preheat/a/A.class";

    @TempDir
    Path folder;

    private Path jar() {
        return folder.resolve("my library.jar");
    }

    private long rebuild(String sibling, String stranger) throws Exception {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar()))) {
            for (Map.Entry<String, String> file : new TreeMap<>(
                            Map.of(CLASS, "a", "dev/preheat/B.class", sibling, "org/other/C.class", stranger))
                    .entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue().getBytes(UTF_8));
            }
        }
        return CodeVersion.read(
                URI.create("jar:" + jar().toUri() + "!/" + CLASS).toURL(), CLASS);
    }

    @Test
    void aRebuiltJarOfTheSameSizeIsAnotherVersion() throws Exception {
        long first = rebuild("1", "x");
        long size = Files.size(jar());

        assertThat(rebuild("2", "x")).isNotEqualTo(first);
        assertThat(jar()).hasSize(size);
        assertThat(rebuild("1", "another library")).isEqualTo(first);
    }

    @Test
    void aFolderHasTheVersionOfItsJar() throws Exception {
        Files.createDirectories(folder.resolve(CLASS).getParent());
        Files.writeString(folder.resolve(CLASS), "a");
        Files.writeString(folder.resolve("dev/preheat/B.class"), "1");

        assertThat(CodeVersion.read(folder.resolve(CLASS).toUri().toURL(), CLASS))
                .isEqualTo(rebuild("1", "x"));
    }

    @Test
    void theKeysThatAnyCacheSeesChangeWithTheCode() throws Exception {
        Path classes = Path.of(
                Digest.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        Path data = Files.createDirectories(folder.resolve("dev/preheat/internal/data"));
        String name = "dev/preheat/internal/data/Digest.class";
        Files.copy(classes.resolve(name), folder.resolve(name));
        String before = key(classes);

        assertThat(key(classes)).isEqualTo(before);
        Files.writeString(data.resolve("Model.class"), "changed");
        assertThat(key(classes)).isNotEqualTo(before);
    }

    /** Loads Digest afresh from the temporary folder, and what it needs from {@code rest}. */
    private String key(Path rest) throws Exception {
        URL[] path = {folder.toUri().toURL(), rest.toUri().toURL()};
        try (URLClassLoader loader = new URLClassLoader(path, null)) {
            Class<?> digest = loader.loadClass(Digest.class.getName());
            return (String) digest.getMethod("key")
                    .invoke(digest.getMethod("of", String.class).invoke(null, "fit"));
        }
    }
}
