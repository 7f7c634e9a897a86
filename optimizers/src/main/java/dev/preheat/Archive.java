package dev.preheat;

import dev.preheat.engine.Engine;
import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;

/** Past tasks that live elsewhere, such as on a cluster. Work goes to them, and only results of bounded size return. */
public interface Archive {
    /** Runs a pass over each part of the archive, where every task is whole and in one part, and merges the results. */
    <T extends Serializable> T reduce(Pass<T> pass);

    /** Returns the names of some of the tasks in order, oldest first. By default that is alphabetical. */
    default List<String> oldestFirst(Collection<String> names) {
        return names.stream().sorted().toList();
    }

    /** Work on tasks whose results can be merged in any order. */
    interface Pass<T extends Serializable> extends Serializable {
        /** Returns what the work is, in words, for showing progress. */
        String stage();

        /** Returns the result for some tasks, possibly none. The engine is asked for only if needed, and not closed. */
        T over(Iterator<PastTask> tasks, Supplier<Engine> engine);

        /** Returns the result for two parts together. It may reuse {@code first}. */
        T merge(T first, T second);
    }
}
