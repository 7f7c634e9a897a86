package dev.preheat.cli.internal;

import dev.preheat.studies.internal.Backend;
import dev.preheat.studies.internal.host.HostText;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The {@code preheat} command. */
@Command(
        name = "preheat",
        description = "Bayesian optimization that starts from your past runs.",
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nRun 'preheat COMMAND --help' for a command's options.")
public final class Main implements Callable<Integer> {
    /** In the order of the help page. Each is a {@code Runnable}, or a {@code Callable} of its exit status. */
    private static final Class<?>[] COMMANDS = {
        // Getting started
        DemoCommand.class,
        InitCommand.class,
        // Studies
        RunCommand.class,
        AskCommand.class,
        TellCommand.class,
        ForgetCommand.class,
        StatusCommand.class,
        BestCommand.class,
        PredictCommand.class,
        PipeCommand.class,
        ExportCommand.class,
        ReportCommand.class,
        SalvageCommand.class,
        // Checks
        EnginesCommand.class,
        ReproduceCommand.class,
        SimulateCommand.class,
        CompletionCommand.class,
    };

    private final Terminal terminal;
    private final Backend backend;

    @Spec
    private CommandSpec spec;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Log details, and show stack traces.")
    boolean verbose;

    private Main(Terminal terminal, Backend backend) {
        this.backend = backend;
        this.terminal = terminal;
    }

    /** Runs one command and exits with its status. */
    public static void main(String[] args) {
        ParentWatch.start();
        System.exit(run(Backend.LOCAL, args));
    }

    /** Runs one command on the standard streams, and returns its status. */
    public static int run(Backend backend, String... args) {
        Terminal terminal = new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Boolean.getBoolean("preheat.terminal"));
        try (Preload preload = new Preload(args)) {
            return run(terminal, backend, args);
        }
    }

    /** Runs one command, and returns 0 for success, 2 for bad usage or input, and 1 for anything else. */
    static int run(Terminal terminal, Backend backend, String... args) {
        Main main = new Main(terminal, backend);
        CommandLine line = new CommandLine(main);
        needed(args).forEach(line::addSubcommand);
        line.setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, unused) -> Failures.usage(e, terminal))
                .setExecutionExceptionHandler((e, command, unused) -> Failures.report(e, terminal, main.verbose))
                .setExecutionStrategy(parsed -> {
                    Logging.sendTo(terminal, main.verbose);
                    requireIntact(line, args);
                    return new CommandLine.RunLast().execute(parsed);
                });
        try {
            int status = line.execute(args);
            if (terminal.out().checkError() && status == 0) {
                terminal.note("error: the result could not be written to standard output");
                return 1;
            }
            return status;
        } catch (OutOfMemoryError | LinkageError e) {
            return Failures.report(e, terminal, main.verbose);
        } finally {
            terminal.finish();
        }
    }

    /** A task or a command would otherwise go on under a damaged name. */
    private static void requireIntact(CommandLine line, String[] args) {
        try {
            HostText.HERE.requireIntact("the working folder", System.getProperty("user.dir"));
            List.of(args).forEach(arg -> HostText.HERE.requireIntact("the argument", arg));
        } catch (IllegalArgumentException e) {
            throw new CommandLine.ExecutionException(line, String.valueOf(e.getMessage()), e);
        }
    }

    /** Picocli inspects every command it is given, so start-up is quicker with only the one that was named. */
    private static List<Class<?>> needed(String[] args) {
        for (Class<?> command : COMMANDS) {
            if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
                return List.of(command);
            }
        }
        return List.of(COMMANDS);
    }

    CommandLine withAllCommands() {
        CommandLine line = new CommandLine(new Main(terminal, backend));
        List.of(COMMANDS).forEach(line::addSubcommand);
        return line;
    }

    Backend backend() {
        return backend;
    }

    Terminal terminal() {
        return terminal;
    }

    @Override
    public Integer call() {
        spec.commandLine().usage(terminal.err());
        return 2;
    }

    /** Reads the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"preheat " + (version == null ? "(not packaged)" : version)};
        }
    }
}
