package dev.preheat.studies.internal.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The conventions for text in a cell. */
public final class Cells {
    /** What pandas, R, JSON and SQL write for no value. */
    private static final Set<String> NULLS = Set.of("", "nan", "-nan", "na", "<na>", "null", "none");

    private static final Set<String> INFINITIES = Set.of("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity");

    /** What people and spreadsheets write where there is no value. */
    private static final Set<String> NOT_APPLICABLE = Set.of("n/a", "#n/a", "-", "--", "–", "—");

    private static final int LONGEST_SHOWN = 60;
    private static final int MOST_LISTED = 12;

    private Cells() {}

    /** Returns whether this stands for a result that is absent or not finite. */
    public static boolean isNoResult(String text) {
        return isAbsent(text) || INFINITIES.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Returns whether this is what a computation gives when it breaks down. */
    public static boolean isNotFinite(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return INFINITIES.contains(lower) || lower.equals("nan") || lower.equals("-nan");
    }

    /** Returns whether this stands for a parameter with no value. */
    public static boolean isAbsent(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return NULLS.contains(lower) || NOT_APPLICABLE.contains(lower);
    }

    /** Returns a name without what people vary: letter case, spaces, underscores, hyphens and accents' encoding. */
    public static String loose(String name) {
        StringBuilder key = new StringBuilder(name.length());
        for (char c : composed(name).toLowerCase(Locale.ROOT).toCharArray()) {
            if (c != '_' && c != '-' && !isSpace(c)) {
                key.append(c);
            }
        }
        return key.toString();
    }

    /** Drops case, spaces and punctuation, but not what tells 1.5 from 15, -1 from 1, or C++ from C. */
    public static String skeleton(String name) {
        String text = composed(name).toLowerCase(Locale.ROOT);
        StringBuilder kept = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean inNumber = i + 1 < text.length()
                    && Character.isDigit(text.charAt(i + 1))
                    && (i == 0 || !Character.isLetter(text.charAt(i - 1)));
            if (inNumber || " .,;:_-'\"`!?".indexOf(c) < 0) {
                kept.append(c);
            }
        }
        return kept.toString();
    }

    /** Returns text with one spelling for characters that look the same, such as "é" and "e" plus an accent. */
    public static String composed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7F) {
                return Normalizer.normalize(text, Normalizer.Form.NFKC);
            }
        }
        return text;
    }

    /**
     * Returns whether text must be written after an apostrophe: a spreadsheet would run it as a formula, or reading it
     * back would trim it or take its own apostrophe for that guard.
     */
    public static boolean needsGuard(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\'') {
            start++;
        }
        return start < text.length()
                && ("=+-@".indexOf(text.charAt(start)) >= 0
                        || isSpace(text.charAt(start))
                        || isSpace(text.charAt(text.length() - 1)));
    }

    /** Includes control characters, no-break and zero-width spaces, and a byte-order mark left by joining files. */
    static boolean isSpace(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
    }

    /** Returns text for a message: in quotes, on one line, and shortened if long. */
    public static String quoted(String text) {
        StringBuilder shown = new StringBuilder("\"");
        text.codePoints().limit(LONGEST_SHOWN).forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return shown + (text.codePointCount(0, text.length()) > LONGEST_SHOWN ? "...\"" : "\"");
    }

    /** Returns names for a message, shortened if there are many. */
    public static String listed(List<String> names) {
        String shown = names.stream().limit(MOST_LISTED).map(Cells::quoted).collect(Collectors.joining(", "));
        return names.size() > MOST_LISTED ? shown + " and " + (names.size() - MOST_LISTED) + " more" : shown;
    }
}
