package dev.preheat.spark.internal;

import dev.preheat.PastTask;
import dev.preheat.studies.internal.history.RowLayout;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Makes tasks, one at a time, of the chunks of a {@link Reading}, where those of one task are adjacent. */
final class Gathering implements Iterator<PastTask> {
    private final Iterator<Tuple2<String, Tuple2<String, double[]>>> chunks;
    private final RowLayout layout;
    private @Nullable Tuple2<String, Tuple2<String, double[]>> ahead;

    Gathering(Iterator<Tuple2<String, Tuple2<String, double[]>>> chunks, RowLayout layout) {
        this.chunks = chunks;
        this.layout = layout;
        ahead = chunks.hasNext() ? chunks.next() : null;
    }

    @Override
    public boolean hasNext() {
        return ahead != null;
    }

    @Override
    public PastTask next() {
        if (ahead == null) {
            throw new NoSuchElementException();
        }
        String name = ahead._1();
        SortedMap<String, double[]> byPlace = new TreeMap<>();
        while (ahead != null && ahead._1().equals(name)) {
            byPlace.put(ahead._2()._1(), ahead._2()._2());
            ahead = chunks.hasNext() ? chunks.next() : null;
        }
        return layout.task(name, List.copyOf(byPlace.values()));
    }
}
