package dev.preheat.studies.internal.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.preheat.studies.InputException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** JSON Lines, or one array of objects. Each key is a column, and a nested one is named as in {@code params.rate}. */
final class JsonTable implements Table {
    private record Item(long line, Map<String, String> cells) {}

    /** Python writes NaN and Infinity bare. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_YAML_COMMENTS, JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    private final Path file;
    private final long linesBefore;
    private final List<Item> items = new ArrayList<>();
    private final Set<String> names = new LinkedHashSet<>();

    /** {@code earlier} has the columns of the file's first piece, which this one keeps even if it never uses them. */
    JsonTable(Path file, String text, long linesBefore, @Nullable Header earlier) {
        this.file = file;
        this.linesBefore = linesBefore;
        if (earlier != null) {
            names.addAll(earlier.names());
        }
        try (JsonParser parser = FACTORY.createParser(text)) {
            readItems(parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e); // Text in memory cannot fail to be read.
        }
    }

    @Override
    public Header header() {
        return new Header(file, 0, List.copyOf(names));
    }

    @Override
    public void forEach(Consumer<Row> action) {
        Row row = Row.withDecimalPoint(file);
        for (Item item : items) {
            row.begin(item.line);
            names.forEach(name -> row.add(item.cells.getOrDefault(name, "")));
            action.accept(row);
        }
    }

    private void readItems(JsonParser parser) throws IOException {
        long line = linesBefore + 1;
        try {
            while (parser.nextToken() != null) {
                line = linesBefore + parser.currentTokenLocation().getLineNr();
                if (parser.currentToken() == JsonToken.START_OBJECT) {
                    Item item = new Item(line, new LinkedHashMap<>());
                    readObject(parser, "", item);
                    items.add(item);
                } else if (parser.currentToken().isScalarValue()) {
                    throw new InputException(file, line, "expected a JSON object for each row");
                }
            }
        } catch (JsonEOFException e) {
            throw new InputException(file, line, "the JSON that starts here is cut short", e);
        } catch (JsonProcessingException e) {
            long at = linesBefore + parser.currentLocation().getLineNr();
            throw new InputException(file, at, "is not valid JSON: " + e.getOriginalMessage(), e);
        }
    }

    private void readObject(JsonParser parser, String prefix, Item item) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = prefix + parser.currentName();
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                readObject(parser, name + ".", item);
            } else if (item.cells.put(name, cell(name, parser)) != null) {
                throw new InputException(file, item.line, "has the key " + Cells.quoted(name) + " twice");
            } else if (names.add(name) && names.size() > Limits.COLUMNS) {
                throw new InputException(file, item.line, Limits.exceeded(Limits.COLUMNS, "different keys"));
            }
        }
    }

    private static String cell(String name, JsonParser parser) throws IOException {
        boolean listed = parser.hasToken(JsonToken.START_ARRAY) && Tool.HYPEROPT.marks(name);
        return listed ? PythonDict.onlyElement(cell(parser)) : cell(parser);
    }

    /** Returns the current value as a cell's text: empty for null, and JSON for an array or object. */
    static String cell(JsonParser parser) throws IOException {
        if (parser.currentToken().isScalarValue()) {
            return parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText();
        }
        StringWriter text = new StringWriter();
        try (var generator = FACTORY.createGenerator(text)) {
            generator.copyCurrentStructure(parser);
        }
        return text.toString();
    }

    /** Returns a parser that stands on the first token. */
    static JsonParser parser(String json) throws IOException {
        JsonParser parser = FACTORY.createParser(json);
        parser.nextToken();
        return parser;
    }
}
