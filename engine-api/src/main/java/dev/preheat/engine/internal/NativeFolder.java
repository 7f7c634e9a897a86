package dev.preheat.engine.internal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;

import dev.preheat.engine.EngineException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The folder for native code that Preheat unpacks, downloads or compiles. Whatever lies there gets executed, so the
 * folder must belong to this user, be writable by nobody else, and be on a file system that lets code run.
 *
 * <p>Processes share it, even from hosts of different kinds. So name a file for its version and platform, write it under
 * another name, and move it into place.
 */
public final class NativeFolder {
    /** The environment variable that names the folder. */
    public static final String VARIABLE = "PREHEAT_NATIVE_DIR";

    /** The system property that names the folder, ahead of {@link #VARIABLE}. */
    public static final String PROPERTY = "preheat.native.dir";

    /** Ends a message about a folder that will not do. */
    public static final String REMEDY =
            "set " + VARIABLE + " to a folder of your own that has room and is not mounted noexec";

    private static final boolean POSIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

    private static @Nullable Path found;

    /**
     * A folder to try.
     *
     * @param parent must exist already, unless it is empty: a missing home is not ours to make
     * @param shared whether others can write to the parent, and so could have put a link there
     */
    record Place(String parent, String name, boolean shared) {}

    private NativeFolder() {}

    /**
     * Returns the subfolder of that name, which is made if need be.
     *
     * @throws EngineException with one line on each place that was tried, and on what to set
     */
    public static Path of(String name) {
        Path folder = root().resolve(name);
        try {
            return Files.createDirectories(folder, ownerOnly());
        } catch (IOException e) {
            throw new EngineException("cannot make " + folder + " (" + reason(e) + "); " + REMEDY, e);
        }
    }

    private static synchronized Path root() {
        if (found == null) {
            found = firstUsable(places(System::getProperty, System::getenv));
        }
        return found;
    }

    /** Lists the folder that the user named and no other, or else the usual ones, best first. */
    static List<Place> places(UnaryOperator<@Nullable String> property, UnaryOperator<@Nullable String> variable) {
        for (String named : new String[] {property.apply(PROPERTY), variable.apply(VARIABLE)}) {
            if (named != null && !named.isEmpty()) {
                return List.of(new Place("", named, false));
            }
        }
        String system = String.valueOf(property.apply("os.name"));
        String inHome = system.startsWith("Mac") ? "Library/Caches/preheat" : ".cache/preheat";
        String mine = "preheat-" + String.valueOf(property.apply("user.name")).replaceAll("[^\\w.-]", "_");
        List<Place> places = new ArrayList<>();
        add(places, variable.apply(system.startsWith("Windows") ? "LOCALAPPDATA" : "XDG_CACHE_HOME"), "preheat", false);
        add(places, variable.apply("HOME"), inHome, false);
        add(places, property.apply("user.home"), inHome, false);
        add(places, property.apply("java.io.tmpdir"), mine, true);
        add(places, variable.apply("TMPDIR"), mine, true);
        add(places, variable.apply("XDG_RUNTIME_DIR"), "preheat", false);
        return places;
    }

    private static void add(List<Place> places, @Nullable String parent, String name, boolean shared) {
        if (parent != null && !parent.isEmpty() && !places.contains(new Place(parent, name, shared))) {
            places.add(new Place(parent, name, shared));
        }
    }

    static Path firstUsable(List<Place> places) {
        List<String> reasons = new ArrayList<>();
        for (Place place : places) {
            try {
                return prepare(place);
            } catch (IOException | InvalidPathException e) {
                reasons.add((place.parent.isEmpty() ? "" : place.parent + "/") + place.name + ": " + reason(e));
            }
        }
        throw new EngineException(
                "no folder can hold native libraries (" + String.join("; ", reasons) + "); " + REMEDY);
    }

    private static Path prepare(Place place) throws IOException {
        Path parent = Path.of(place.parent).toAbsolutePath();
        if (!place.parent.isEmpty() && !Files.isDirectory(parent)) {
            throw new IOException("no such folder");
        }
        Path folder = parent.resolve(place.name);
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder, ownerOnly());
        }
        if (place.shared && Files.isSymbolicLink(folder)) {
            throw new IOException("it is a link");
        }
        folder = folder.toRealPath();
        // A new file shows who this process is, which a container's user may have no name for.
        Path probe = folder.resolve(
                ".probe-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        Files.createFile(probe, ownerOnly());
        try {
            if (POSIX) {
                PosixFileAttributes attributes =
                        Files.readAttributes(folder, PosixFileAttributes.class, NOFOLLOW_LINKS);
                require(
                        attributes.owner().equals(Files.getOwner(probe)),
                        attributes.permissions().contains(GROUP_WRITE)
                                || attributes.permissions().contains(OTHERS_WRITE),
                        Files.isExecutable(probe));
            }
        } finally {
            Files.deleteIfExists(probe);
        }
        return folder;
    }

    static void require(boolean owned, boolean writableByOthers, boolean executable) throws IOException {
        if (!owned) {
            throw new IOException("it belongs to another user");
        }
        if (writableByOthers) {
            throw new IOException("others can write to it");
        }
        if (!executable) {
            throw new IOException("it is mounted noexec");
        }
    }

    private static FileAttribute<?>[] ownerOnly() {
        return POSIX
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"))
                }
                : new FileAttribute<?>[0];
    }

    private static String reason(Exception e) {
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        return e instanceof FileSystemException refused && refused.getReason() != null
                ? refused.getReason()
                : String.valueOf(e.getMessage());
    }
}
