package dev.preheat.engine.internal;

import java.nio.file.Path;

/** Offers one backend through {@link java.util.ServiceLoader}. Only {@link #open} and {@link #identity} may load native code. */
public interface Provider {
    /** Returns the name that users ask for. */
    String name();

    /** Returns a rank among providers; the fastest has the highest. */
    int speed();

    /** Returns whether the backend runs on a device with its own memory. */
    boolean isAccelerator();

    /**
     * Returns a new backend.
     *
     * @throws dev.preheat.engine.EngineException saying what is missing and what to install
     */
    Backend open();

    /** As {@link #open()}, on the device with that number. Accelerators override it. */
    default Backend open(int device) {
        throw new IllegalArgumentException("the " + name() + " engine takes no device number");
    }

    /** Returns whether the machine seems to have an accelerator's driver. It must be quick, and load nothing. */
    default boolean hasDriver() {
        return false;
    }

    /**
     * Returns what a device's rates are kept under, at less cost than opening it. Accelerators override it.
     *
     * @throws dev.preheat.engine.EngineException as {@link #open} does
     */
    default String identity(int device) {
        return name();
    }

    /**
     * Installs for this user the libraries that the backend needs, and returns their folder.
     *
     * @throws dev.preheat.engine.EngineException saying what failed; nothing is then installed
     */
    default Path install(Installation request) {
        throw new IllegalArgumentException("the " + name() + " engine has nothing to install");
    }
}
