package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.internal.KeptRates;
import dev.preheat.engine.internal.Rates;

/** Rates that tests state in place of measured ones. They follow the makers' data sheets; no GPU here has met them. */
public final class StatedRates {
    /** 19.5 TFLOP/s and 1.6 TB/s at its peak. */
    public static final Rates A100 = new Rates(1.5e13, 1.3e12, 2e-5, 1.2e-6);

    /** A GeForce RTX 3060: 0.2 TFLOP/s in float64, and 360 GB/s. */
    public static final Rates CONSUMER = new Rates(1.8e11, 3e11, 2e-5, 2e-6);

    public static final Rates TWO_CORES = Rates.REFERENCE;
    public static final Rates SIXTEEN_CORES = new Rates(8e11, 6e10, 5e-6, 2e-7);

    /** A CPU that any device beats at any work. */
    public static final Rates CRAWLING = new Rates(1e6, 1e6, 1, 1);

    private StatedRates() {}

    /** States the rates of CUDA device 0, and of the CPU. */
    static void use(Rates device, Rates host) {
        KeptRates.keep(new CudaProvider().identity(0), device);
        try (Engine cpu = Engines.open("cpu")) {
            KeptRates.keep(KeptRates.identity(cpu), host);
        }
    }
}
