package dev.preheat.spark.internal;

import dev.preheat.Progress;
import dev.preheat.studies.InputException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Sorts Parquet files by their columns. Spark's own merging refuses a whole table for one column that it has no type
 * for, or that has two types, even if nobody reads that column.
 */
final class ParquetSchemas {
    /** What a column of nanoseconds counts from. Spark reads such a column only as whole numbers. */
    enum Nanoseconds {
        NONE,
        SINCE_UTC_EPOCH,
        SINCE_LOCAL_EPOCH
    }

    /**
     * A column of one file.
     *
     * @param type null if Spark has none for it
     * @param stored Parquet's words for the type
     */
    record Field(String name, @Nullable DataType type, String stored, Nanoseconds nanoseconds) implements Serializable {
        boolean isAllNull() {
            return stored.equals("UNKNOWN");
        }
    }

    private record Footer(List<Field> fields, @Nullable String problem) implements Serializable {}

    private ParquetSchemas() {}

    /** Reads every footer on the executors, and returns the files that have each list of columns, in order. */
    static Map<List<Field>, List<URI>> group(JavaSparkContext context, List<URI> files) {
        Broadcast<SerializableConfiguration> conf =
                context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
        List<byte[]> footers = Jobs.collect(
                context.parallelize(
                                new ArrayList<>(
                                        files.stream().map(URI::toString).toList()),
                                Math.min(files.size(), context.defaultParallelism()))
                        .map(file -> Serialization.serialize(
                                read(URI.create(file), conf.value().value()))),
                "reading Parquet footers",
                Progress.NONE);
        Map<List<Field>, List<URI>> groups = new LinkedHashMap<>();
        for (int i = 0; i < files.size(); i++) {
            Footer footer = (Footer) Serialization.deserialize(footers.get(i));
            if (footer.problem != null) {
                throw new InputException(
                        Sources.shown(files.get(i)), "cannot be read as a Parquet table: " + footer.problem);
            }
            groups.computeIfAbsent(footer.fields, fields -> new ArrayList<>()).add(files.get(i));
        }
        return groups;
    }

    private static Footer read(URI file, Configuration conf) {
        MessageType schema;
        try (ParquetFileReader reader = ParquetFileReader.open(HadoopInputFile.fromPath(new Path(file), conf))) {
            schema = reader.getFileMetaData().getSchema();
        } catch (IOException | RuntimeException e) {
            return new Footer(
                    List.of(),
                    String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
        ParquetToSparkSchemaConverter converter = new ParquetToSparkSchemaConverter(new SQLConf());
        return new Footer(
                schema.getFields().stream().map(type -> field(type, converter)).toList(), null);
    }

    private static Field field(Type type, ParquetToSparkSchemaConverter converter) {
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        String stored = meaning != null
                ? meaning.toString()
                : type.isPrimitive()
                        ? type.asPrimitiveType().getPrimitiveTypeName().name()
                        : "group";
        if (meaning instanceof TimestampLogicalTypeAnnotation time
                && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS) {
            Nanoseconds since = time.isAdjustedToUTC() ? Nanoseconds.SINCE_UTC_EPOCH : Nanoseconds.SINCE_LOCAL_EPOCH;
            return new Field(type.getName(), DataTypes.LongType, stored, since);
        }
        DataType converted;
        try {
            converted =
                    converter.convert(new MessageType("one", type)).fields()[0].dataType();
        } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
            if (e instanceof RuntimeException unchecked && !(e instanceof SparkThrowable)) {
                throw unchecked;
            }
            converted = null;
        }
        return new Field(type.getName(), converted, stored, Nanoseconds.NONE);
    }
}
