package dev.preheat.spark.internal;

import dev.preheat.Archive;
import dev.preheat.Progress;
import dev.preheat.Space;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Past tasks on executors. Results are merged there too, so the driver receives one. Spark's own tree reduction merges
 * in order of arrival, which would make the last bits of a sum, and so the suggestions, differ from run to run.
 */
final class SparkArchive implements Archive {
    private static final int FAN_IN = 16;

    /** One for all tasks of an executor, and for as long as it lives. */
    private static @Nullable Engine engine;

    private final JavaPairRDD<String, Tuple2<String, double[]>> chunks;
    private final Space space;
    private final Function<Collection<String>, List<String>> order;
    private final Progress progress;

    /** Creates an archive of chunks as {@link Gathering} takes them. */
    SparkArchive(
            JavaPairRDD<String, Tuple2<String, double[]>> chunks,
            Space space,
            Function<Collection<String>, List<String>> order,
            Progress progress) {
        this.chunks = chunks;
        this.space = space;
        this.order = order;
        this.progress = progress;
    }

    @Override
    public List<String> oldestFirst(Collection<String> names) {
        return order.apply(names);
    }

    @Override
    public <T extends Serializable> T reduce(Pass<T> pass) {
        Space tasksSpace = space;
        JavaRDD<Tuple2<Integer, byte[]>> results = chunks.mapPartitionsWithIndex(
                (index, part) -> List.of(new Tuple2<>(
                                index,
                                Serialization.serialize(
                                        pass.over(new Gathering(part, tasksSpace), SparkArchive::engine))))
                        .iterator(),
                false);
        for (int count = chunks.getNumPartitions(); count > 1; ) {
            count = (count + FAN_IN - 1) / FAN_IN;
            results = results.keyBy(result -> result._1() / FAN_IN)
                    .groupByKey(count)
                    .map(group -> new Tuple2<>(group._1(), merge(pass, group._2())));
        }
        return unpack(
                pass,
                Jobs.collect(results.map(Tuple2::_2), pass.stage(), progress).get(0));
    }

    private static <T extends Serializable> byte[] merge(Pass<T> pass, Iterable<Tuple2<Integer, byte[]>> results) {
        SortedMap<Integer, byte[]> ordered = new TreeMap<>();
        results.forEach(result -> ordered.put(result._1(), result._2()));
        Iterator<byte[]> parcels = ordered.values().iterator();
        T merged = unpack(pass, parcels.next());
        while (parcels.hasNext()) {
            merged = pass.merge(merged, unpack(pass, parcels.next()));
        }
        return Serialization.serialize(merged);
    }

    @SuppressWarnings("unchecked") // The pass made it.
    private static <T extends Serializable> T unpack(Pass<T> unusedMaker, byte[] bytes) {
        return (T) Serialization.deserialize(bytes);
    }

    private static synchronized Engine engine() {
        if (engine == null) {
            engine = Engines.open("auto");
        }
        return engine;
    }
}
