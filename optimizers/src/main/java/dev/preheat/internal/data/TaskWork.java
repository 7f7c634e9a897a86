package dev.preheat.internal.data;

import dev.preheat.Archive;
import java.io.Serializable;
import java.util.List;

/** Work that is sent to an {@link Archive}, and reduces each of its tasks to a bounded array. */
@FunctionalInterface
public interface TaskWork extends Serializable {
    /** Returns an array for each past task of the setup, which holds a batch of the archive's. */
    List<double[]> apply(Setup batch);
}
