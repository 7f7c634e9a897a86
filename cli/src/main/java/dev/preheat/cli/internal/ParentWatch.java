package dev.preheat.cli.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/**
 * Ends the process when the program that drives it has died. The end of standard input is not enough: it goes unnoticed
 * during a long fit, and never comes while a fork of that program holds the pipe.
 */
final class ParentWatch {
    /** Holds the driving program's process id. */
    private static final String VARIABLE = "PREHEAT_PARENT";

    private static final Duration PAUSE = Duration.ofMillis(500);

    private ParentWatch() {}

    static void start() {
        String parent = System.getenv(VARIABLE);
        if (parent != null && parent.matches("[0-9]{1,18}")) {
            Thread watch = new Thread(() -> watch(Long.parseLong(parent)), "preheat-parent");
            watch.setDaemon(true);
            watch.start();
        }
    }

    /** An id that is no ancestor's to begin with is from outside a container, where it cannot be watched. */
    private static void watch(long parent) {
        if (descendsFrom(parent)) {
            while (descendsFrom(parent)) {
                LockSupport.parkNanos(PAUSE.toNanos());
            }
            System.exit(1);
        }
    }

    /** A process that is dead but not yet reaped still counts as alive, but it has no children any more. */
    private static boolean descendsFrom(long pid) {
        Optional<ProcessHandle> ancestor = ProcessHandle.current().parent();
        while (ancestor.isPresent() && ancestor.get().pid() != pid) {
            ancestor = ancestor.get().parent();
        }
        return ancestor.isPresent();
    }
}
