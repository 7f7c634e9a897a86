package dev.preheat.engine.internal;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A user's request to install the libraries that a {@link Provider} needs.
 *
 * @param repository the URL or folder of a Maven repository; null for whatever the user's Maven is set up to use
 * @param notes takes lines for the user
 */
public record Installation(@Nullable String repository, Consumer<String> notes, Listener progress) {
    /** Hears that {@code done} of a stage's {@code total} bytes are finished. */
    @FunctionalInterface
    public interface Listener {
        void update(String stage, long done, long total);
    }
}
