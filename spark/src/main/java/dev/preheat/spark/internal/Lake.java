package dev.preheat.spark.internal;

import dev.preheat.PastTask;
import dev.preheat.Progress;
import dev.preheat.Space;
import dev.preheat.spark.internal.Sources.Source;
import dev.preheat.studies.internal.Backend;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.history.Columns;
import dev.preheat.studies.internal.history.Extractor;
import dev.preheat.studies.internal.history.RowLayout;
import dev.preheat.studies.internal.history.TaskOrder;
import dev.preheat.studies.internal.table.Moment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import scala.Tuple2;

/**
 * Reads history on the executors, and shuffles it once so that each task is whole in one partition. Later passes start
 * from the shuffle's files, and Spark remakes those that it loses.
 */
final class Lake {
    /** Of input. A partition's summary then takes some seconds, far longer than sending it does. */
    private static final long PARTITION_BYTES = 32 << 20;

    private Lake() {}

    static Backend.Remote open(
            SparkSession spark,
            StudyFile file,
            Sources sources,
            Set<String> wanted,
            Progress progress,
            Consumer<String> notes) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        CollectionAccumulator<byte[]> findings = spark.sparkContext().collectionAccumulator();
        int partitions = (int) Math.max(context.defaultParallelism(), sources.bytes() / PARTITION_BYTES);
        List<JavaPairRDD<String, Tuple2<String, double[]>>> parts = new ArrayList<>();
        parts.add(text(context, sources.text(), partitions, file.space(), file.columns(), findings));
        for (Sources.Parquet table : sources.parquet()) {
            parts.add(parquet(spark, table, file.space(), file.columns(), findings));
        }
        JavaPairRDD<String, Tuple2<String, double[]>> chunks = parts.stream()
                .reduce(JavaPairRDD::union)
                .orElseThrow()
                .repartitionAndSortWithinPartitions(new HashPartitioner(partitions));

        Set<String> names = Set.copyOf(wanted);
        List<Tuple2<String, Tuple2<String, double[]>>> here =
                Jobs.collect(chunks.filter(chunk -> names.contains(chunk._1())), "reading history", progress);
        List<Findings> found = findings.value().stream()
                .map(bytes -> (Findings) Serialization.deserialize(bytes))
                .toList();
        Findings.report(found, notes);
        Map<String, Moment> starts = Findings.starts(found);
        Function<Collection<String>, List<String>> order = tasks -> TaskOrder.sort(tasks, starts, notes);
        RowLayout layout = new RowLayout(file.space(), file.columns());
        Map<String, PastTask> fetched = new HashMap<>();
        new Gathering(here.iterator(), layout).forEachRemaining(task -> fetched.put(task.name(), task));
        return new Backend.Remote(
                order.apply(fetched.keySet()).stream().map(fetched::get).toList(),
                new SparkArchive(chunks.filter(chunk -> !names.contains(chunk._1())), layout, order, progress));
    }

    private static JavaPairRDD<String, Tuple2<String, double[]>> text(
            JavaSparkContext context,
            List<Source> files,
            int partitions,
            Space space,
            Columns columns,
            CollectionAccumulator<byte[]> findings) {
        Broadcast<SerializableConfiguration> conf =
                context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
        return context.parallelize(
                        files.stream().map(Serialization::serialize).toList(),
                        Math.max(1, Math.min(files.size(), partitions)))
                .map(bytes -> (Source) Serialization.deserialize(bytes))
                .mapPartitionsToPair(
                        some -> new TextReading(some, conf.value().value(), new Extractor(space, columns), findings));
    }

    private static JavaPairRDD<String, Tuple2<String, double[]>> parquet(
            SparkSession spark,
            Sources.Parquet parquet,
            Space space,
            Columns columns,
            CollectionAccumulator<byte[]> findings) {
        ParquetTable table =
                ParquetTable.plan(spark, parquet.sources(), parquet.files(), new Extractor(space, columns));
        ParquetReading.Layout layout = table.layout();
        return table.rows()
                .mapPartitionsToPair(rows -> new ParquetReading(rows, layout, new Extractor(space, columns), findings));
    }
}
