package dev.preheat.engine.cpu.internal;

import java.lang.module.ModuleFinder;

/**
 * The module of the Vector API. The usual way to get it, {@code --add-modules}, makes the JVM print a warning at every
 * start that no flag turns off. So the command line's manifest exports the JDK's own late loader, which serves its
 * agents, and this calls it. That takes 50 ms, which only a process with enough work spends.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";
    private static final String LOADERS = "jdk.internal.module";

    /** Whether the module is loaded, or can be. */
    static final boolean AVAILABLE = isLoaded()
            || (Object.class.getModule().isExported(LOADERS, VectorModule.class.getModule())
                    && ModuleFinder.ofSystem().find(NAME).isPresent());

    private VectorModule() {}

    /** Loads the module, which is available. */
    static void load() throws ReflectiveOperationException {
        if (!isLoaded()) {
            Class.forName(LOADERS + ".Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
        }
    }

    private static boolean isLoaded() {
        return ModuleLayer.boot().findModule(NAME).isPresent();
    }
}
