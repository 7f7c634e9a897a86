package dev.preheat.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.NativeFolder.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class NativeFolderTest {
    private static final Map<String, String> LINUX =
            Map.of("os.name", "Linux", "user.name", "a b", "user.home", "/home/a", "java.io.tmpdir", "/tmp");

    @TempDir
    Path folder;

    private Place place(String name) {
        return new Place(folder.toString(), name, true);
    }

    @Test
    void theUsersCacheComesBeforeTheTemporaryFolder() {
        assertThat(NativeFolder.places(LINUX::get, Map.of("HOME", "/home/a", "XDG_CACHE_HOME", "/c")::get))
                .containsExactly(
                        new Place("/c", "preheat", false),
                        new Place("/home/a", ".cache/preheat", false),
                        new Place("/tmp", "preheat-a_b", true));
    }

    @Test
    void aNamedFolderIsTheOnlyOneTried() {
        assertThat(NativeFolder.places(LINUX::get, Map.of("PREHEAT_NATIVE_DIR", "/scratch/n")::get))
                .containsExactly(new Place("", "/scratch/n", false));
    }

    @Test
    void aNewFolderIsPrivateAndEmpty() throws IOException {
        Path made = NativeFolder.firstUsable(List.of(place("a/b")));
        assertThat(made).isEqualTo(folder.toRealPath().resolve("a/b")).isEmptyDirectory();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(made)))
                .isEqualTo("rwx------");
    }

    @Test
    void unsafePlacesArePassedOverAndOneLineSaysWhy() throws IOException {
        Files.setPosixFilePermissions(
                Files.createDirectory(folder.resolve("open")), PosixFilePermissions.fromString("rwxrwxrwx"));
        Files.createSymbolicLink(folder.resolve("link"), folder);
        Files.createFile(folder.resolve("file"));
        Place homeless = new Place(folder + "/none", "x", false);
        assertThatThrownBy(
                        () -> NativeFolder.firstUsable(List.of(place("open"), place("link"), place("file"), homeless)))
                .isInstanceOf(EngineException.class)
                .hasMessageContainingAll(
                        "open: others can write to it",
                        "link: it is a link",
                        "file: a file is in the way",
                        "none/x: no such folder",
                        "set PREHEAT_NATIVE_DIR")
                .hasMessageNotContaining("\n");
        assertThat(NativeFolder.firstUsable(List.of(place("open"), place("good"))))
                .hasFileName("good");
    }

    @Test
    void aFolderOfAnotherUserOrOnANoexecMountIsRefused() {
        assertThatThrownBy(() -> NativeFolder.require(false, false, true)).hasMessageContaining("another user");
        assertThatThrownBy(() -> NativeFolder.require(true, false, false)).hasMessageContaining("noexec");
    }
}
