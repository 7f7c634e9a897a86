package dev.preheat.spark.internal;

import dev.preheat.Archive;
import dev.preheat.Progress;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/** Archives with parts but no tasks, which need no layout. */
public final class EmptyArchives {
    private EmptyArchives() {}

    public static Archive of(SparkSession spark, int parts) {
        List<Tuple2<String, Tuple2<String, double[]>>> none = List.of();
        return new SparkArchive(
                JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelizePairs(none, parts),
                null,
                List::copyOf,
                Progress.NONE);
    }
}
