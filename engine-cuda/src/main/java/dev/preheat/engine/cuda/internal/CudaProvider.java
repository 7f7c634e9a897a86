package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.Installation;
import dev.preheat.engine.internal.Provider;
import java.nio.file.Path;

/** Offers the {@code cuda} engine. */
public final class CudaProvider implements Provider {
    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public int speed() {
        return 1_000;
    }

    @Override
    public boolean isAccelerator() {
        return true;
    }

    @Override
    public Backend open() {
        return open(0);
    }

    @Override
    public Backend open(int device) {
        return new CudaBackend(Device.open(device, Tuning.DEFAULT));
    }

    @Override
    public boolean hasDriver() {
        return Libraries.hasDriver();
    }

    @Override
    public String identity(int device) {
        Libraries.loadDriver();
        Context.requireDevice(device);
        return Context.nameOf(device);
    }

    @Override
    public Path install(Installation request) {
        Libraries.requirePlatform();
        if (Libraries.isWindows()) {
            throw new EngineException("on Windows, install NVIDIA's CUDA 12 toolkit, and put its libraries on PATH");
        }
        Path folder = Toolkit.PINNED.folder();
        new Installer(Toolkit.PINNED, folder, "mvn", request).install();
        return folder;
    }
}
