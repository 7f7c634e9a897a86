package dev.preheat.cli.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineCheck;
import dev.preheat.engine.EngineException;
import dev.preheat.engine.EngineStatus;
import dev.preheat.engine.Engines;
import dev.preheat.engine.internal.Installation;
import dev.preheat.engine.internal.KeptRates;
import dev.preheat.engine.internal.Placing;
import dev.preheat.engine.internal.Provider;
import dev.preheat.engine.internal.Rates;
import dev.preheat.studies.internal.json.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "engines", description = "List the engines, fastest first, and say why any is unavailable.")
final class EnginesCommand implements Callable<Integer> {
    @Option(
            names = "--check",
            description = "Test each engine against a reference, and time it, up to a first answer and a step.")
    private boolean check;

    @Option(names = "--engine", paramLabel = "ENGINE", description = "Only this engine, such as ejml or cuda:1.")
    private @Nullable String only;

    @Option(names = "--rows", paramLabel = "N", description = "History rows for --check to time. Default: 2000.")
    private int historyRows = 2_000;

    @Option(
            names = "--install",
            paramLabel = "ENGINE",
            description = "Fetch the libraries that an engine needs, for this user. For cuda that is 2 GB, by NVIDIA.")
    private @Nullable String install;

    @Option(
            names = "--repository",
            paramLabel = "URL",
            description = "The Maven repository, or its folder, to install from. Default: as your mvn is set up.")
    private @Nullable String repository;

    @Mixin
    private Output output;

    /** An engine with the outcome of its check, where {@code failure} is why the check gave no answer. */
    private record Entry(
            EngineStatus status,
            List<EngineCheck> checks,
            @Nullable Speed speed,
            @Nullable String failure) {
        boolean passed() {
            return failure == null && checks.stream().allMatch(EngineCheck::passed);
        }
    }

    /** What an engine's user would wait, and for a device the kept rates that decide what it is used for. */
    private record Speed(WholeTiming timing, boolean device, String rates) {}

    @Override
    public Integer call() {
        if (repository != null && install == null) {
            throw new IllegalArgumentException("--repository needs --install");
        }
        if (historyRows < WholeTiming.LEAST_ROWS) {
            throw new IllegalArgumentException(
                    "--rows is " + historyRows + "; expected " + WholeTiming.LEAST_ROWS + " or more");
        }
        if (install != null) {
            install(install);
            if (!check) {
                return 0;
            }
        }
        List<Entry> entries = new ArrayList<>();
        for (EngineStatus status : only == null ? Engines.list() : List.of(status(only))) {
            entries.add(check && status.available() ? checked(status) : new Entry(status, List.of(), null, null));
        }
        if (output.isJson()) {
            output.json(entries.stream().map(this::json).toList());
        } else {
            print(entries);
        }
        boolean usable = entries.stream().anyMatch(entry -> entry.status.available());
        return usable && entries.stream().allMatch(Entry::passed) ? 0 : 1;
    }

    private void install(String name) {
        Provider provider = ServiceLoader.load(Provider.class, Engines.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("cannot install \"" + name + "\"; expected cuda"));
        Path folder = provider.install(new Installation(repository, output::note, output.progress()::update));
        if (!output.isJson()) {
            output.line("Installed in " + folder + "; \"preheat engines --check\" tests it");
        } else if (!check) {
            output.json(Json.object("name", name, "folder", folder.toString()));
        }
    }

    private static EngineStatus status(String choice) {
        try (Engine engine = Engines.open(choice)) {
            return new EngineStatus(choice, true, engine.description());
        } catch (EngineException e) {
            return new EngineStatus(choice, false, String.valueOf(e.getMessage()));
        }
    }

    private Entry checked(EngineStatus status) {
        output.note("checking " + status.name());
        List<EngineCheck> checks = List.of();
        try {
            checks = Engines.check(status.name());
            return new Entry(
                    status, checks, checks.stream().allMatch(EngineCheck::passed) ? speed(status) : null, null);
        } catch (EngineException e) {
            return new Entry(status, checks, null, String.valueOf(e.getMessage()));
        }
    }

    private Speed speed(EngineStatus status) {
        try (Engine engine = Engines.open(status.name())) {
            String rates = "";
            if (engine.isAccelerator()) {
                Rates own = KeptRates.of(engine);
                rates = String.format(
                        Locale.ROOT,
                        "%.0f GFLOP/s, and %.0f on the CPU; exact up to %,d rows. Delete %s to measure again.",
                        own.flops() / 1e9,
                        KeptRates.of(Placing.host(engine)).flops() / 1e9,
                        Placing.exactRows(engine),
                        KeptRates.file(KeptRates.identity(engine)).getParent());
            }
            return new Speed(WholeTiming.of(engine, historyRows), engine.isAccelerator(), rates);
        }
    }

    private Object json(Entry entry) {
        EngineStatus status = entry.status;
        Map<String, @Nullable Object> object =
                Json.object("name", status.name(), "available", status.available(), "reason", status.reason());
        if (check && status.available()) {
            object.put("passed", entry.passed());
            object.put("checks", entry.checks.stream().map(EnginesCommand::json).toList());
        }
        if (entry.speed != null) {
            WholeTiming timing = entry.speed.timing;
            object.put(
                    "timing",
                    Json.object("rows", timing.rows(), "first_answer", timing.firstAnswer(), "step", timing.step()));
        }
        if (entry.failure != null) {
            object.put("error", entry.failure);
        }
        return object;
    }

    private static Object json(EngineCheck one) {
        Map<String, @Nullable Object> object = Json.object("operation", one.operation(), "passed", one.passed());
        object.putAll(Json.object("error", one.error(), "tolerance", one.tolerance()));
        object.putAll(Json.object("rows", one.rows(), "seconds", one.seconds()));
        return object;
    }

    private void print(List<Entry> entries) {
        output.table(entries.stream()
                .map(Entry::status)
                .map(status ->
                        List.of(status.name(), status.available() ? "available" : "unavailable", status.reason()))
                .toList());
        for (Entry entry : entries) {
            if (entry.failure != null) {
                output.line("\n" + entry.status.name() + " FAILED: " + entry.failure);
            } else if (!entry.checks.isEmpty()) {
                List<List<String>> rows = new ArrayList<>();
                rows.add(List.of(entry.status.name(), "rows", "time", "error", "allowed", ""));
                entry.checks.forEach(one -> rows.add(row(one)));
                output.line("");
                output.table(rows);
            }
        }
        printSpeeds(entries.stream().filter(entry -> entry.speed != null).toList());
    }

    /** Speed-ups are over the first CPU engine, which is the fastest. */
    private void printSpeeds(List<Entry> timed) {
        if (timed.isEmpty()) {
            return;
        }
        List<Speed> speeds =
                timed.stream().map(entry -> Objects.requireNonNull(entry.speed)).toList();
        WholeTiming cpu =
                speeds.stream().filter(speed -> !speed.device).findFirst().orElse(speeds.get(0)).timing;
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                String.format(Locale.ROOT, "wskg on %,d rows", historyRows),
                "first answer",
                "speed-up",
                "step",
                "speed-up"));
        for (int i = 0; i < timed.size(); i++) {
            WholeTiming timing = speeds.get(i).timing;
            rows.add(List.of(
                    "  " + timed.get(i).status.name(),
                    String.format(Locale.ROOT, "%.2f s", timing.firstAnswer()),
                    String.format(Locale.ROOT, "%.2f", cpu.firstAnswer() / timing.firstAnswer()),
                    String.format(Locale.ROOT, "%.3f s", timing.step()),
                    String.format(Locale.ROOT, "%.2f", cpu.step() / timing.step())));
        }
        output.line("");
        output.table(rows);
        speeds.stream().filter(Speed::device).forEach(speed -> output.line("\nKept rates of the GPU: " + speed.rates));
    }

    private static List<String> row(EngineCheck one) {
        return List.of(
                "  " + one.operation(),
                Integer.toString(one.rows()),
                String.format(Locale.ROOT, "%.1f ms", 1e3 * one.seconds()),
                String.format(Locale.ROOT, "%.1e", one.error()),
                String.format(Locale.ROOT, "%.0e", one.tolerance()),
                one.passed() ? "ok" : "FAILED");
    }
}
