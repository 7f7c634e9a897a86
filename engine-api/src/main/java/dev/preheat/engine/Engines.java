package dev.preheat.engine;

import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.Provider;
import dev.preheat.engine.internal.Work;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceLoader;

/** Finds the engines on the class path and chooses among them. */
public final class Engines {
    private static final Logger LOG = System.getLogger(Engines.class.getName());

    /** Leaves a partial tile in every kernel, and takes milliseconds. */
    private static final int SMALL_CHECK = 67;

    /** Enough to have the Java compiler at work before the timed size. */
    private static final int WARM_UP_CHECK = 500;

    /** Spans more than one panel of every engine's factor. */
    private static final int TIMED_CHECK = 2_100;

    private Engines() {}

    /** As {@link #open(String, long)}, for a problem of any size. */
    public static Engine open(String choice) {
        return open(choice, Long.MAX_VALUE);
    }

    /**
     * Opens an engine.
     *
     * @param choice {@code auto} for the fastest that works, {@code cpu} for the fastest without a device, or a
     *     provider's name, which opens or fails and never falls back; {@code cuda:1} names a device too. {@code auto}
     *     uses a device only after it has passed a small version of {@link #check}
     * @param rows how many results the problem has; {@code auto} keeps to the CPU unless a device would be faster
     * @throws EngineException with the reason, if nothing that was asked for opens
     * @throws IllegalArgumentException if no provider has that name, or the device number is malformed
     */
    public static Engine open(String choice, long rows) {
        return open(providers(), choice, rows);
    }

    static Engine open(List<Provider> providers, String choice, long rows) {
        if (choice.equals("auto")) {
            return new AutoChoice(providers, Work.joint((double) rows), 0).open();
        }
        if (choice.equals("cpu")) {
            return onHost(providers);
        }
        for (Provider provider : providers) {
            if (provider.name().equals(choice)) {
                return start(provider, provider.open());
            }
            if (choice.startsWith(provider.name() + ":")) {
                return start(provider, provider.open(device(choice)));
            }
        }
        List<String> names = new ArrayList<>(List.of("auto", "cpu"));
        providers.forEach(provider -> names.add(provider.name()));
        throw new IllegalArgumentException(
                "no engine is named \"" + choice + "\"; choose from " + String.join(", ", names));
    }

    /** Tries every provider, and lists them fastest first. */
    public static List<EngineStatus> list() {
        List<EngineStatus> statuses = new ArrayList<>();
        for (Provider provider : providers()) {
            try (Engine engine = start(provider, provider.open())) {
                statuses.add(new EngineStatus(provider.name(), true, engine.description()));
            } catch (EngineException e) {
                statuses.add(new EngineStatus(provider.name(), false, String.valueOf(e.getMessage())));
            }
        }
        return List.copyOf(statuses);
    }

    /**
     * Opens an engine, compares each of its operations with a plain-Java reference, and times it. That takes some
     * seconds and about 300 MB.
     *
     * @param choice as for {@link #open(String)}
     * @throws EngineException if the engine does not open, or an operation gives no answer at all
     */
    public static List<EngineCheck> check(String choice) {
        try (Engine engine = open(choice)) {
            return Parity.check(engine, SMALL_CHECK, WARM_UP_CHECK, TIMED_CHECK);
        }
    }

    static Engine onHost(List<Provider> providers) {
        List<String> reasons = new ArrayList<>();
        for (Provider provider : providers) {
            try {
                if (!provider.isAccelerator()) {
                    return start(provider, provider.open());
                }
            } catch (EngineException e) {
                LOG.log(Level.WARNING, "not using the {0} engine: {1}", provider.name(), e.getMessage());
                reasons.add(provider.name() + ": " + e.getMessage());
            }
        }
        reasons.add("put preheat-engine-cpu on the class path");
        throw new EngineException("no engine is available; " + String.join("; ", reasons));
    }

    static boolean hasHost() {
        return providers().stream().anyMatch(provider -> !provider.isAccelerator());
    }

    /** Returns how the engine fails a small version of {@link #check}, if it does. */
    static Optional<String> fault(Engine engine) {
        return Parity.check(engine, SMALL_CHECK).stream()
                .filter(check -> !check.passed())
                .findFirst()
                .map(check -> String.format(
                        Locale.ROOT,
                        "%s failed the parity check: %s is off by %.1e",
                        engine.description(),
                        check.operation(),
                        check.error()));
    }

    private static int device(String choice) {
        String number = choice.substring(choice.indexOf(':') + 1);
        if (!number.matches("[0-9]{1,9}")) {
            throw new IllegalArgumentException(
                    "the device in \"" + choice + "\" is \"" + number + "\"; expected a number from 0");
        }
        return Integer.parseInt(number);
    }

    static Engine start(Provider provider, Backend backend) {
        return new Engine(provider.name(), provider.isAccelerator(), backend);
    }

    static List<Provider> providers() {
        return ServiceLoader.load(Provider.class, Engines.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparingInt(Provider::speed).reversed())
                .toList();
    }
}
