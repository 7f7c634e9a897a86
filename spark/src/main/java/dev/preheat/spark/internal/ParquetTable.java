package dev.preheat.spark.internal;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import dev.preheat.spark.internal.ParquetReading.Layout;
import dev.preheat.spark.internal.ParquetSchemas.Field;
import dev.preheat.spark.internal.ParquetSchemas.Nanoseconds;
import dev.preheat.spark.internal.Sources.Source;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Extractor;
import dev.preheat.studies.internal.table.CellTable;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A plan to read some Parquet sources as one table of text. Files with the same columns are read together, each column
 * in the type that it has there, and those that the study does not name are never read.
 *
 * @param rows each has its file and its index there, then a cell for each name in the layout
 */
record ParquetTable(Layout layout, JavaRDD<Row> rows) {
    /** Inference would make one task of the folders task=01 and task=1. */
    private static final Map<String, String> SETTINGS = Map.of(
            "spark.sql.sources.partitionColumnTypeInference.enabled", "false",
            "spark.sql.legacy.parquet.nanosAsLong", "true");

    private static final Set<DataType> WHOLE =
            Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

    /** Files that are alike, with their columns and those of their partition folders, by {@link #key}. */
    private record Part(URI first, Function<StructType, Dataset<Row>> reader, Map<String, Field> fields) {
        /** Spark refuses a schema with some of the types that it knows, so it is told only of what is used. */
        Dataset<Row> read(Set<String> used) {
            StructType schema = new StructType();
            for (Field field : fields.values()) {
                if (used.contains(key(field.name())) && field.type() != null && !field.isAllNull()) {
                    schema = schema.add(field.name(), field.type());
                }
            }
            return reader.apply(schema);
        }
    }

    static ParquetTable plan(SparkSession spark, List<Source> sources, List<URI> files, Extractor extractor) {
        Map<List<Field>, List<URI>> groups =
                ParquetSchemas.group(JavaSparkContext.fromSparkContext(spark.sparkContext()), files);
        Map<String, String> earlier = new HashMap<>();
        SETTINGS.keySet().forEach(name -> earlier.put(name, spark.conf().get(name)));
        SETTINGS.forEach(spark.conf()::set);
        try {
            List<Part> parts = new ArrayList<>();
            groups.forEach((fields, alike) -> parts.add(open(spark, sources, fields, alike, groups.size() == 1)));
            return join(sources, parts, extractor);
        } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
            if (e instanceof RuntimeException unchecked && !(e instanceof SparkThrowable)) {
                throw unchecked;
            }
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            String problem =
                    String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
            throw new InputException(sources.get(0).shown(), 0, "cannot be read as a Parquet table: " + problem, e);
        } finally {
            earlier.forEach(spark.conf()::set);
        }
    }

    private static Part open(
            SparkSession spark, List<Source> sources, List<Field> fields, List<URI> files, boolean all) {
        // Spark lists a folder faster than it checks each of its files.
        String[] paths = (all ? sources.stream().map(Source::uri) : files.stream())
                .map(uri -> Sources.literal(new Path(uri).toString()))
                .toArray(String[]::new);
        Map<String, String> options = new HashMap<>(Map.of("pathGlobFilter", "*.parquet"));
        if (!all && sources.size() == 1) {
            options.put("basePath", new Path(sources.get(0).uri()).toString());
        }
        Function<StructType, Dataset<Row>> reader =
                schema -> spark.read().schema(schema).options(options).parquet(paths);
        Map<String, Field> byKey = new LinkedHashMap<>();
        fields.forEach(field -> byKey.put(key(field.name()), field));
        for (String folder : reader.apply(new StructType()).columns()) {
            byKey.put(key(folder), new Field(folder, DataTypes.StringType, "folder", Nanoseconds.NONE));
        }
        return new Part(files.get(0), reader, byKey);
    }

    private static ParquetTable join(List<Source> sources, List<Part> parts, Extractor extractor) {
        Map<String, String> spelled = new LinkedHashMap<>();
        parts.forEach(part -> part.fields.forEach((key, field) -> spelled.putIfAbsent(key, field.name())));
        List<String> names = List.copyOf(spelled.values());
        List<String> spare = extractor.spare(new CellTable(sources.get(0).shown(), names, 1, List.of()).header());
        Set<String> whole = parts.stream()
                .flatMap(part -> part.fields.values().stream())
                .filter(field -> field.type() != null && WHOLE.contains(field.type()))
                .map(field -> key(field.name()))
                .collect(Collectors.toSet());
        Set<String> used = names.stream()
                .filter(name -> !spare.contains(name))
                .map(ParquetTable::key)
                .collect(Collectors.toSet());
        List<JavaRDD<Row>> rows = new ArrayList<>();
        for (Part part : parts) {
            Dataset<Row> data = part.read(used);
            Column metadata = data.metadataColumn("_metadata");
            List<Column> columns =
                    new ArrayList<>(List.of(metadata.getField("file_path"), metadata.getField("row_index")));
            for (String name : names) {
                Field field = used.contains(key(name)) ? part.fields.get(key(name)) : null;
                columns.add(text(part.first, field, whole.contains(key(name))));
            }
            rows.add(data.select(columns.toArray(Column[]::new)).javaRDD());
        }
        Map<String, Source> byPath = new HashMap<>();
        sources.forEach(source -> byPath.put(source.uri().getPath(), source));
        return new ParquetTable(
                new Layout(names, byPath), rows.stream().reduce(JavaRDD::union).orElseThrow());
    }

    /** Where other files hold the column as whole numbers, 3.0 is written 3, or one task would have two names. */
    private static Column text(URI file, @Nullable Field field, boolean wholeElsewhere) {
        if (field == null || field.isAllNull()) {
            return lit("");
        }
        DataType type = field.type();
        if (type == null) {
            throw new InputException(
                    Sources.shown(file),
                    "\"" + field.name() + "\" has the Parquet type " + field.stored()
                            + ", which Spark cannot read; save it as numbers or text");
        }
        boolean real = type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType);
        String sql =
                switch (field.nanoseconds()) {
                    case SINCE_UTC_EPOCH -> "timestamp_micros(@ div 1000)";
                    case SINCE_LOCAL_EPOCH -> "timestamp_ntz '1970-01-01' + interval 1 microsecond * (@ div 1000)";
                    case NONE ->
                        real && wholeElsewhere
                                ? "if(abs(@) < 1e18 and @ = rint(@), string(bigint(@)), string(@))"
                                : "@";
                };
        return expr(sql.replace("@", "`" + field.name().replace("`", "``") + "`"))
                .cast("string");
    }

    /** Spark takes names that differ only in case for one column. */
    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
