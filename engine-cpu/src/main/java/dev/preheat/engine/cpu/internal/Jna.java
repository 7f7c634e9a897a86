package dev.preheat.engine.cpu.internal;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import dev.preheat.engine.internal.NativeFolder;

/** The way in to JNA, which unpacks its native part when first used and must be told where before that. */
final class Jna {
    private static final String FOLDER = "jna.tmpdir";

    private Jna() {}

    /** Returns the functions that the process has already, or on Windows those of the system. */
    static NativeLibrary process() {
        chooseFolder();
        return Platform.isWindows() ? NativeLibrary.getInstance("kernel32") : NativeLibrary.getProcess();
    }

    static NativeLibrary library(String name) {
        chooseFolder();
        return NativeLibrary.getInstance(name);
    }

    static int pointerBytes() {
        chooseFolder();
        return Native.POINTER_SIZE;
    }

    private static void chooseFolder() {
        if (System.getProperty(FOLDER) == null) {
            System.setProperty(FOLDER, NativeFolder.of("jna").toString());
        }
    }
}
