package dev.preheat.studies.internal.host;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.preheat.engine.internal.NativeFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Loads SQLite's native library from the {@link NativeFolder}, where it is unpacked once. Left to itself, the driver
 * writes a new copy to the temporary folder at every start: that takes time, fails where the folder is full or noexec,
 * and stays there after a kill.
 */
public final class SqliteLibrary {
    private static final String PATH = "org.sqlite.lib.path";

    /** Where the driver makes a copy of its own, as it must if another class loader has taken ours. */
    private static final String TEMPORARY = "org.sqlite.tmpdir";

    private static boolean loaded;

    private SqliteLibrary() {}

    /** Comes before any connection. If the user has set one of the driver's own properties, it does nothing. */
    public static synchronized void load() {
        if (loaded || System.getProperty(PATH) != null || System.getProperty(TEMPORARY) != null) {
            return;
        }
        String platform = System.getProperty("os.name") + "-" + System.getProperty("os.arch");
        Path folder = NativeFolder.of("sqlite-" + SQLiteJDBCLoader.getVersion() + "-" + platform);
        Path library = folder.resolve(System.mapLibraryName("sqlitejdbc"));
        try {
            if (!Files.exists(library)) {
                unpack(library);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot unpack SQLite into " + folder + " (" + e.getMessage() + "); " + NativeFolder.REMEDY, e);
        }
        List<String> properties = List.of(PATH, TEMPORARY);
        properties.forEach(name -> System.setProperty(name, folder.toString()));
        try {
            loaded = SQLiteJDBCLoader.initialize();
        } catch (Exception e) {
            throw new IllegalStateException(
                    "SQLite does not load on " + platform + " from " + folder + "; " + NativeFolder.REMEDY
                            + ", or name a folder with your own build in -D" + PATH,
                    e);
        } finally {
            properties.forEach(System::clearProperty);
        }
    }

    private static void unpack(Path library) throws IOException {
        String resource = LibraryLoaderUtil.getNativeLibResourcePath() + "/" + library.getFileName();
        Path partial = Files.createTempFile(library.getParent(), "unpacking", null);
        try (InputStream in = LibraryLoaderUtil.class.getResourceAsStream(resource)) {
            if (in == null) {
                return; // The driver then looks on java.library.path.
            }
            try (FileChannel out = FileChannel.open(partial, WRITE)) {
                in.transferTo(Channels.newOutputStream(out));
                out.force(true); // A library that a power cut has left short would crash every later start.
            }
            Files.move(partial, library, ATOMIC_MOVE);
        } catch (IOException e) {
            // Windows will not replace the copy that a quicker process has loaded.
            if (!Files.exists(library)) {
                throw e;
            }
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
