package dev.preheat.engine;

import static dev.preheat.engine.internal.Rates.DEVICE_START_SECONDS;

import dev.preheat.engine.internal.KeptRates;
import dev.preheat.engine.internal.Provider;
import dev.preheat.engine.internal.Rates;
import dev.preheat.engine.internal.Work;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What {@code auto} opens: a device if, by the kept rates, it would finish the work sooner than the CPU, its start
 * included. A device is opened only to be used, or to be measured for the first time.
 */
record AutoChoice(List<Provider> providers, Work work, int device) {
    private static final Logger LOG = System.getLogger(Engines.class.getName());

    /** The pure-Java engine on one core is about this many times slower than the reference. */
    private static final double SLOWEST_HOST = 30;

    private static final String SMALL = "work of this size takes the CPU less time than starting a GPU would";

    Engine open() {
        Engine host;
        try {
            host = Engines.onHost(providers);
        } catch (EngineException noHost) {
            return anyDevice(null).orElseThrow(() -> noHost);
        }
        try {
            Optional<Engine> faster = anyDevice(host);
            faster.ifPresent(unused -> host.close());
            return faster.orElse(host);
        } catch (RuntimeException e) {
            host.close();
            throw e;
        }
    }

    private Optional<Engine> anyDevice(@Nullable Engine host) {
        return providers.stream()
                .filter(Provider::isAccelerator)
                .map(provider -> attempt(provider, host))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private Optional<Engine> attempt(Provider provider, @Nullable Engine host) {
        Engine engine = null;
        try {
            if (host != null && isSmall(provider, host)) {
                return unused(provider, Level.INFO, SMALL);
            }
            Optional<Rates> kept = KeptRates.find(provider.identity(device));
            if (kept.isEmpty() || pays(kept.get(), host)) {
                engine = Engines.start(provider, provider.open(device));
                Optional<String> fault = Engines.fault(engine);
                if (fault.isPresent()) {
                    LOG.log(Level.WARNING, "not using the {0} engine: {1}", provider.name(), fault.get());
                    return Optional.empty();
                }
                if (host == null || pays(engine.rates(), host)) {
                    Optional<Engine> chosen = Optional.of(engine);
                    engine = null;
                    return chosen;
                }
                kept = Optional.of(engine.rates());
            }
            return unused(provider, Level.INFO, slower(kept.get(), host));
        } catch (EngineException e) {
            // A device that opened and then failed, or is full, may be well next time, so that is said every time.
            if (engine != null || e instanceof EngineMemoryException) {
                LOG.log(Level.WARNING, "not using the {0} engine: {1}", provider.name(), e.getMessage());
                return Optional.empty();
            }
            return unused(provider, Level.WARNING, String.valueOf(e.getMessage()));
        } finally {
            if (engine != null) {
                engine.close();
            }
        }
    }

    /** The host is measured only on a machine where that could matter. */
    private boolean isSmall(Provider provider, Engine host) {
        double reference = Rates.REFERENCE.seconds(work);
        boolean measure = provider.hasDriver() && reference * SLOWEST_HOST >= DEVICE_START_SECONDS;
        return (measure ? host.rates().seconds(work) : reference) < DEVICE_START_SECONDS;
    }

    private boolean pays(Rates rates, @Nullable Engine host) {
        return host == null
                || DEVICE_START_SECONDS + rates.seconds(work) < host.rates().seconds(work);
    }

    private static String slower(Rates rates, @Nullable Engine host) {
        return host == null || rates.flops() > host.rates().flops()
                ? "for work of this size it would not make up for the time it takes to start"
                : String.format(
                        Locale.ROOT,
                        "it does %.0f GFLOP/s in float64, and the CPU %.0f",
                        rates.flops() / 1e9,
                        host.rates().flops() / 1e9);
    }

    /** Most machines have no driver, and have nothing to be told. */
    private static Optional<Engine> unused(Provider provider, Level level, String reason) {
        String message = "not using the GPU: " + reason + " (said once; see preheat engines)";
        if (provider.hasDriver()) {
            Notices.once(level, message);
        } else {
            LOG.log(Level.DEBUG, "{0}", message);
        }
        return Optional.empty();
    }
}
