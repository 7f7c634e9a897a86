package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.Provider;

/**
 * The contract again, with work split at sizes that its small matrices cross. With no pool, the emulator also sees each
 * allocation's exact bounds and lifetime.
 */
class SmallPartsTest extends CudaContract {
    private static final String NAME = "cuda-in-small-parts";

    @Override
    protected String engineName() {
        return NAME;
    }

    public static final class SmallParts implements Provider {
        @Override
        public String name() {
            return NAME;
        }

        @Override
        public int speed() {
            return Integer.MIN_VALUE;
        }

        @Override
        public boolean isAccelerator() {
            return true;
        }

        @Override
        public String identity(int device) {
            throw new EngineException("it opens only by name");
        }

        @Override
        public Backend open() {
            return new CudaBackend(Device.open(0, Tunings.unpooled(48, 4_096)));
        }
    }
}
