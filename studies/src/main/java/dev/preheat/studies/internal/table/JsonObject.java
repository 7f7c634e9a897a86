package dev.preheat.studies.internal.table;

import dev.preheat.studies.internal.json.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A parsed JSON object. Asking for a field that is absent or of another type throws IllegalArgumentException. */
record JsonObject(Map<?, ?> fields) {
    static JsonObject of(@Nullable Object value, String name) {
        return new JsonObject(as(Map.class, value, name, "an object"));
    }

    static List<?> list(@Nullable Object value, String name) {
        return as(List.class, value, name, "an array");
    }

    static double number(@Nullable Object value, String name) {
        return as(Number.class, value, name, "a number").doubleValue();
    }

    static int whole(@Nullable Object value, String name) {
        double number = number(value, name);
        return as(Integer.class, number == (int) number ? (Object) (int) number : value, name, "a whole number");
    }

    /** Returns a value as a cell's text: empty for null, and JSON for an array or object. */
    static String cell(@Nullable Object value) {
        return value == null
                ? ""
                : value instanceof List || value instanceof Map ? Json.write(value) : value.toString();
    }

    List<String> keys() {
        return fields.keySet().stream().map(String::valueOf).toList();
    }

    /** Returns whether the field is there and not null. */
    boolean has(String key) {
        return fields.get(key) != null;
    }

    JsonObject object(String key) {
        return of(fields.get(key), key);
    }

    JsonObject objectOrEmpty(String key) {
        return has(key) ? object(key) : new JsonObject(Map.of());
    }

    List<?> list(String key) {
        return list(fields.get(key), key);
    }

    double number(String key) {
        return number(fields.get(key), key);
    }

    int whole(String key) {
        return whole(fields.get(key), key);
    }

    String text(String key) {
        return as(String.class, fields.get(key), key, "text");
    }

    String cell(String key) {
        return cell(fields.get(key));
    }

    private static <T> T as(Class<T> type, @Nullable Object value, String name, String expected) {
        if (value == null || !type.isInstance(value)) {
            String found = value == null ? "missing" : Cells.quoted(cell(value));
            throw new IllegalArgumentException(Cells.quoted(name) + " is " + found + "; expected " + expected);
        }
        return type.cast(value);
    }
}
