package dev.preheat.spark.internal;

import dev.preheat.Archive;
import dev.preheat.PastTask;
import dev.preheat.Progress;
import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.studies.internal.history.RowLayout;
import java.io.Serializable;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Past tasks on executors. Results are merged there too, so the driver receives one. Spark's own tree reduction merges
 * in order of arrival, which would make the last bits of a sum, and so the suggestions, differ from run to run.
 */
final class SparkArchive implements Archive {
    private static final Logger LOG = System.getLogger(SparkArchive.class.getName());

    private static final int FAN_IN = 16;

    private final JavaPairRDD<String, Tuple2<String, double[]>> chunks;
    private final RowLayout layout;
    private final Function<Collection<String>, List<String>> order;
    private final Progress progress;
    private volatile boolean onCpu;

    /** Creates an archive of chunks as {@link Gathering} takes them. */
    SparkArchive(
            JavaPairRDD<String, Tuple2<String, double[]>> chunks,
            RowLayout layout,
            Function<Collection<String>, List<String>> order,
            Progress progress) {
        this.chunks = chunks;
        this.layout = layout;
        this.order = order;
        this.progress = progress;
    }

    /** If any engine runs out of memory, the pass is repeated on CPUs alone, and so are later ones. */
    @Override
    public List<String> oldestFirst(Collection<String> names) {
        return order.apply(names);
    }

    @Override
    public <T extends Serializable> T reduce(Pass<T> pass) {
        byte[] result = attempt(pass, onCpu);
        if (result.length == 0) {
            LOG.log(Level.WARNING, "an executor ran out of memory while {0}; trying again with no GPU", pass.stage());
            onCpu = true;
            result = attempt(pass, true);
        }
        return unpack(pass, result);
    }

    /** Returns no bytes if memory ran out where a GPU was allowed. A failed task would only be tried again there, and then end the job. */
    private static <T extends Serializable> byte[] over(Pass<T> pass, Iterator<PastTask> tasks, boolean cpuOnly) {
        Supplier<Engine> engine = cpuOnly ? ExecutorEngines::cpu : ExecutorEngines.forTask();
        try {
            return Serialization.serialize(pass.over(tasks, engine));
        } catch (EngineMemoryException e) {
            if (cpuOnly) {
                throw e;
            }
            LOG.log(Level.WARNING, "{0}", e.getMessage());
            return new byte[0];
        }
    }

    private <T extends Serializable> byte[] attempt(Pass<T> pass, boolean cpuOnly) {
        RowLayout rows = layout;
        JavaRDD<Tuple2<Integer, byte[]>> results = chunks.mapPartitionsWithIndex(
                (index, part) -> List.of(new Tuple2<>(index, over(pass, new Gathering(part, rows), cpuOnly)))
                        .iterator(),
                false);
        for (int count = chunks.getNumPartitions(); count > 1; ) {
            count = (count + FAN_IN - 1) / FAN_IN;
            results = results.keyBy(result -> result._1() / FAN_IN)
                    .groupByKey(count)
                    .map(group -> new Tuple2<>(group._1(), merge(pass, group._2())));
        }
        return Jobs.collect(results.map(Tuple2::_2), pass.stage(), progress).get(0);
    }

    private static <T extends Serializable> byte[] merge(Pass<T> pass, Iterable<Tuple2<Integer, byte[]>> results) {
        SortedMap<Integer, byte[]> ordered = new TreeMap<>();
        results.forEach(result -> ordered.put(result._1(), result._2()));
        if (ordered.values().stream().anyMatch(result -> result.length == 0)) {
            return new byte[0];
        }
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
}
