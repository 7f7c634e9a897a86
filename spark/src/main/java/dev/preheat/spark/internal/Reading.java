package dev.preheat.spark.internal;

import dev.preheat.spark.internal.Sources.Source;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Extractor.Extract;
import dev.preheat.studies.internal.history.FileTasks;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Reads one partition into chunks of rows: pairs of a task's name with the chunk's place in the history and its cells.
 * Remarks and bad input go to the driver as {@link Findings}, so that Spark does not retry what cannot succeed.
 */
abstract class Reading implements Iterator<Tuple2<String, Tuple2<String, double[]>>> {
    /**
     * Rows that follow each other in a file.
     *
     * @param position anything that ascends through the file
     */
    record Stretch(Source source, Path file, long position, Extract extract) {}

    private final CollectionAccumulator<byte[]> driver;
    private final Findings findings = new Findings();
    private Iterator<Tuple2<String, Tuple2<String, double[]>>> chunks = Collections.emptyIterator();
    private boolean ended;

    Reading(CollectionAccumulator<byte[]> driver) {
        this.driver = driver;
    }

    /** Returns the next stretch, or null at the end. */
    abstract @Nullable Stretch read();

    @Override
    public boolean hasNext() {
        while (!chunks.hasNext() && !ended) {
            Stretch stretch = readOrRefuse();
            if (stretch == null) {
                ended = true;
                driver.add(Serialization.serialize(findings));
            } else {
                chunks = chunks(stretch);
            }
        }
        return chunks.hasNext();
    }

    @Override
    public Tuple2<String, Tuple2<String, double[]>> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return chunks.next();
    }

    private @Nullable Stretch readOrRefuse() {
        try {
            return read();
        } catch (InputException e) {
            findings.refuse(e);
            return null;
        }
    }

    private Iterator<Tuple2<String, Tuple2<String, double[]>>> chunks(Stretch stretch) {
        // Sorts as text in the order of the history.
        String place = "%08x%s %012x"
                .formatted(
                        stretch.source.rank(),
                        stretch.file.equals(stretch.source.shown()) ? "" : stretch.file,
                        stretch.position);
        findings.add(place, stretch.file, stretch.extract.remarks());
        stretch.extract
                .starts()
                .forEach((task, start) -> findings.addStart(FileTasks.complete(task, stretch.source::task), start));
        Map<String, double[]> byTask = new LinkedHashMap<>();
        stretch.extract
                .rows()
                .forEach((task, rows) ->
                        byTask.merge(FileTasks.complete(task, stretch.source::task), rows, ArrayUtils::addAll));
        return byTask.entrySet().stream()
                .map(rows -> new Tuple2<>(rows.getKey(), new Tuple2<>(place, rows.getValue())))
                .iterator();
    }
}
