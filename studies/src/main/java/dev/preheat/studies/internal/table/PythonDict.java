package dev.preheat.studies.internal.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits a dictionary as Python or JSON prints it. Its values may be any object's repr, so this is no parser of
 * literals: it follows only quotes and brackets, and keeps as text whatever it does not know.
 */
final class PythonDict {
    /** NumPy 2 prints a scalar as in np.float64(0.1). */
    private static final Pattern NUMPY_SCALAR = Pattern.compile("(?:np|numpy)\\.(?:\\w+\\((.*)\\)|(True|False)_)");

    /** Deeper dictionaries stay text. */
    private static final int DEEPEST = 8;

    private PythonDict() {}

    /** Returns the cells by key, a nested one as in {@code optimizer.rate}; or null unless all keys are strings. */
    static @Nullable Map<String, String> cells(String text) {
        return cells(text.replace('\u00A0', ' '), 0);
    }

    private static @Nullable Map<String, String> cells(String text, int depth) {
        List<String> items =
                text.startsWith("{") && text.endsWith("}") ? split(text.substring(1, text.length() - 1), ',') : null;
        if (items == null || depth > DEEPEST) {
            return null;
        }
        Map<String, String> cells = new LinkedHashMap<>();
        for (String item : items) {
            List<String> pair = split(item, ':');
            if (pair == null
                    || pair.size() < 2
                    || !isString(unwrapped(pair.get(0).strip()))) {
                return null;
            }
            String key = scalar(pair.get(0).strip());
            String value = item.substring(pair.get(0).length() + 1).strip();
            Map<String, String> nested = cells(value, depth + 1);
            if (nested == null) {
                cells.put(key, scalar(value));
            } else {
                nested.forEach((inner, cell) -> cells.put(key + "." + inner, cell));
            }
        }
        return cells;
    }

    /** Returns the one value in a list such as Hyperopt's {@code [0.3]}, and nothing for an empty list. */
    static String onlyElement(String list) {
        return list.startsWith("[") && list.endsWith("]")
                ? scalar(list.substring(1, list.length() - 1).strip())
                : list;
    }

    /** Splits outside quotes and brackets, dropping a blank last part. Returns null if those do not close. */
    private static @Nullable List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        char quote = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (quote != 0) {
                at += c == '\\' ? 1 : 0;
                quote = c == quote ? 0 : quote;
            } else if (c == '\'' || c == '"') {
                quote = c;
            } else if ("([{<".indexOf(c) >= 0) {
                depth++;
            } else if (")]}>".indexOf(c) >= 0) {
                depth--;
            } else if (c == separator && depth == 0) {
                parts.add(text.substring(start, at));
                start = at + 1;
            }
        }
        if (!text.substring(start).isBlank()) {
            parts.add(text.substring(start));
        }
        return depth == 0 && quote == 0 ? parts : null;
    }

    private static String scalar(String repr) {
        String text = unwrapped(repr);
        if (!isString(text)) {
            return text.equals("null") ? "None" : text;
        }
        String inner = text.substring(text.startsWith("u") ? 2 : 1, text.length() - 1);
        return inner.indexOf('\\') < 0 ? inner : inner.replaceAll("\\\\([\\\\'\"])", "$1");
    }

    private static String unwrapped(String repr) {
        Matcher numpy = NUMPY_SCALAR.matcher(repr);
        return !numpy.matches() ? repr : numpy.group(1) != null ? numpy.group(1) : numpy.group(2);
    }

    /** Python 2 puts a "u" before a string. */
    private static boolean isString(String text) {
        int start = text.startsWith("u") ? 1 : 0;
        return text.length() >= start + 2
                && "'\"".indexOf(text.charAt(start)) >= 0
                && text.charAt(text.length() - 1) == text.charAt(start);
    }
}
