package dev.preheat.cli.internal;

import dev.preheat.Progress;
import dev.preheat.cli.internal.text.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Turns progress into lines such as {@code fitting past tasks: 40%, 12 s left}. Quick stages show nothing. */
final class ProgressMeter implements Progress {
    private static final double SECOND = 1e9;

    private final Consumer<String> display;
    private final LongSupplier nanos;
    private final double delay;
    private final double interval;
    private final Map<String, Start> starts = new HashMap<>();
    private long lastShown;

    /** The first report of a stage, from which its rate is measured. */
    private record Start(long time, long done) {}

    /** Sends lines to {@code display}, and an empty one when a stage ends. A log gets far fewer than a screen. */
    ProgressMeter(Consumer<String> display, LongSupplier nanos, boolean interactive) {
        this.display = display;
        this.nanos = nanos;
        delay = (interactive ? 0.5 : 2) * SECOND;
        interval = (interactive ? 0.1 : 5) * SECOND;
        lastShown = nanos.getAsLong() - (long) interval;
    }

    @Override
    public synchronized void update(String stage, long done, long total) {
        if (done >= total) {
            starts.remove(stage);
            display.accept("");
            return;
        }
        long now = nanos.getAsLong();
        Start start = starts.get(stage);
        if (start == null || done < start.done) {
            starts.put(stage, new Start(now, done));
        } else if (now - start.time >= delay && now - lastShown >= interval && done > start.done) {
            double left = (now - start.time) / SECOND * (total - done) / (done - start.done);
            display.accept(stage + ": " + (int) (100.0 * done / total) + "%, " + Text.duration(left) + " left");
            lastShown = now;
        }
    }
}
