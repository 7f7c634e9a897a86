package dev.preheat.studies.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.preheat.Trial;
import dev.preheat.studies.internal.host.HostText;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Evaluates a trial by running a command, with no shell. The parameters go to its arguments and standard input. */
public record CommandEvaluator(CommandTemplate template) implements Evaluator {
    private static final Logger LOG = System.getLogger(CommandEvaluator.class.getName());

    private static final long LONGEST_PAUSE_MILLIS = 32;

    /** Starts the name of a variable that holds what another was before the launcher changed it. */
    private static final String OUTER = "PREHEAT_OUTER_";

    /** Death by SIGHUP, SIGINT and SIGTERM, and by Ctrl-C on Windows. */
    private static final Set<Integer> STOPPED = Set.of(129, 130, 143, 0xC000013A);

    @Override
    public Evaluation evaluate(Trial trial) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        ProcessTree tree = start(trial);
        Process process = tree.root();
        boolean ended = false;
        try (Tail out = new Tail(process.getInputStream());
                Tail err = new Tail(process.getErrorStream())) {
            try {
                feed(process, Json.write(trial.point()) + "\n");
                follow(process, out, err);
                Evaluation evaluation = evaluation(process.exitValue(), out, err);
                LOG.log(Level.DEBUG, () -> "trial " + trial.id() + " ended its standard error with:\n" + err.text());
                ended = true;
                return evaluation;
            } finally {
                if (!ended) {
                    tree.kill();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the command's output: " + e.getMessage(), e);
        }
    }

    private ProcessTree start(Trial trial) {
        List<String> command = template.fill(trial.point());
        ProcessBuilder builder = new ProcessBuilder(Relay.ifNeeded(command, HostText.HERE));
        restore(builder.environment());
        builder.environment().put("PREHEAT_TRIAL", Long.toString(trial.id()));
        try {
            return ProcessTree.start(builder);
        } catch (IOException e) {
            String cause = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
            String hint = command.get(0).contains(" ") ? "; no shell is used, so give each word as an argument" : "";
            throw new IllegalArgumentException("cannot start \"" + command.get(0) + "\": " + cause + hint, e);
        }
    }

    /** Undoes what the launcher set for Java alone. Other variables keep their bytes, whatever the locale. */
    static void restore(Map<String, String> environment) {
        for (String key : List.copyOf(environment.keySet())) {
            if (key.startsWith(OUTER)) {
                String outer = environment.remove(key);
                environment.compute(
                        key.substring(OUTER.length()), (name, ours) -> outer == null || outer.isEmpty() ? null : outer);
            }
        }
    }

    /** Writes on another thread, because a command that never reads would block a long write. */
    private static void feed(Process process, String input) {
        Thread feeder = new Thread(
                () -> {
                    try (OutputStream stdin = process.getOutputStream()) {
                        stdin.write(input.getBytes(UTF_8));
                    } catch (IOException e) {
                        LOG.log(Level.TRACE, "the command did not read its input", e);
                    }
                },
                "preheat-input");
        feeder.setDaemon(true);
        feeder.start();
    }

    /**
     * Polls until the command exits. A blocking read would not do: it ignores interrupts, and a background process that
     * inherited the pipe would keep it waiting for ever.
     */
    private static void follow(Process process, Tail out, Tail err) throws IOException, InterruptedException {
        long pause = 1;
        while (true) {
            boolean exited = !process.isAlive();
            int read = out.drain() + err.drain();
            if (exited) {
                return;
            }
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (read > 0) {
                pause = 1;
            } else {
                process.waitFor(pause, TimeUnit.MILLISECONDS);
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
            }
        }
    }

    private static Evaluation evaluation(int status, Tail out, Tail err) throws InterruptedException {
        if (Relay.couldNotStart(status, err.text())) {
            throw new IllegalArgumentException("cannot start the command: " + err.lastLine());
        }
        String problem = "the command exited with status " + status;
        if (status == 0) {
            try {
                return ResultLine.parse(out.lastLine());
            } catch (IllegalArgumentException e) {
                problem = String.valueOf(e.getMessage());
            }
        }
        // Ctrl-C reaches the command before it reaches this thread. Wait, lest that be stored as the point's fault.
        Thread.sleep(STOPPED.contains(status) ? 1000 : 100);
        String said = err.excerpt().isEmpty() && status != 0 ? out.excerpt() : err.excerpt();
        return new Evaluation.Failure(said.isEmpty() ? problem : problem + "\n" + said);
    }
}
