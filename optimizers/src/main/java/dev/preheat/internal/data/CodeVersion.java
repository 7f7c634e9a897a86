package dev.preheat.internal.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Tells builds apart by the content of their classes, so that nothing cached by one is used by another. A jar lists the
 * CRC of each of its files, so only that list is read.
 */
public final class CodeVersion {
    private static final ClassValue<Long> VERSIONS = new ClassValue<>() {
        @Override
        protected Long computeValue(Class<?> type) {
            String path = type.getName().replace('.', '/') + ".class";
            URL location = type.getResource("/" + path);
            try {
                if (location == null) {
                    throw new IOException("it has no class file");
                }
                return read(location, path);
            } catch (IOException | UncheckedIOException | URISyntaxException e) {
                System.getLogger(CodeVersion.class.getName())
                        .log(
                                Level.WARNING,
                                "cannot tell which build " + type.getName()
                                        + " is from, so cached models serve this process only: " + e.getMessage());
                return ThreadLocalRandom.current().nextLong();
            }
        }
    };

    private CodeVersion() {}

    /** Returns a number that changes with any file of the same library in the jar or folder that holds a class. */
    public static long of(Class<?> type) {
        return VERSIONS.get(type);
    }

    /** A library is the first two parts of a class's {@code path}, since an application's jar may hold many. */
    static long read(URL location, String path) throws IOException, URISyntaxException {
        String library = path.substring(0, path.indexOf('/', path.indexOf('/') + 1) + 1);
        if (location.getProtocol().equals("file")) {
            Path root = Path.of(location.toURI().resolve("./" + "../".repeat(path.split("/", -1).length - 1)));
            try (Stream<Path> files = Files.walk(root.resolve(library))) {
                return files.filter(Files::isRegularFile)
                        .mapToLong(file -> mix(root.relativize(file).toString().replace('\\', '/'), crc(file)))
                        .sum();
            }
        }
        if (location.openConnection() instanceof JarURLConnection connection) {
            connection.setUseCaches(false);
            try (JarFile jar = connection.getJarFile()) {
                return jar.stream()
                        .filter(entry -> !entry.isDirectory() && entry.getName().startsWith(library))
                        .mapToLong(entry -> mix(entry.getName(), entry.getCrc()))
                        .sum();
            }
        }
        throw new IOException(location + " is in neither a jar nor a folder");
    }

    /** Scrambled, so that a sum of these is as good as a hash and does not depend on the files' order. */
    private static long mix(String name, long crc) {
        return new SplittableRandom((long) name.hashCode() << 32 | crc).nextLong();
    }

    private static long crc(Path file) {
        try {
            CRC32 crc = new CRC32();
            crc.update(Files.readAllBytes(file));
            return crc.getValue();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
