package dev.preheat.engine.cuda.internal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs an action in a context, on a daemon thread, whenever it has gone unused for a while. */
final class IdleWatch {
    private final Context context;
    private final long patience;
    private final Runnable action;
    private long lastUse;
    private boolean watching;
    private boolean stopped;

    IdleWatch(Context context, Duration patience, Runnable action) {
        this.context = context;
        this.patience = patience.toNanos();
        this.action = action;
    }

    /** Records a use. The caller is in the context. */
    void touch() {
        lastUse = System.nanoTime();
        if (!watching) {
            watching = true;
            lookAfter(patience);
        }
    }

    void stop() {
        synchronized (context) {
            stopped = true;
        }
    }

    private void lookAfter(long nanos) {
        CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS).execute(this::look);
    }

    private void look() {
        synchronized (context) {
            if (stopped) {
                return;
            }
            long left = lastUse + patience - System.nanoTime();
            if (left > 0) {
                lookAfter(left);
            } else {
                context.cleanUp(() -> context.run(action));
                watching = false;
            }
        }
    }
}
