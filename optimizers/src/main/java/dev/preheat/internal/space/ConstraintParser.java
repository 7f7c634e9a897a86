package dev.preheat.internal.space;

import dev.preheat.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads {@code sum (<= | >= | ==) sum}, where a sum joins terms with + and −, and a term is a product of numbers and at
 * most one parameter, perhaps divided by numbers: {@code 2 a + b/4 - 3*c <= d + 10}. Names are matched against the
 * declared ones, longest first, so they may contain spaces, dots and hyphens.
 */
public final class ConstraintParser {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    /** Room for a term on each of a thousand parameters. */
    private static final int LONGEST = 50_000;

    private final String text;
    private final List<Parameter> parameters;
    private final double[] coefficients;
    private double constant;
    private int at;

    private ConstraintParser(String text, List<Parameter> parameters) {
        this.text = text;
        this.parameters = parameters;
        this.coefficients = new double[parameters.size()];
    }

    public static Constraint parse(String text, List<Parameter> parameters) {
        if (text.length() > LONGEST) {
            throw new IllegalArgumentException(
                    "a constraint has " + text.length() + " characters; the limit is " + LONGEST);
        }
        return new ConstraintParser(text, parameters).constraint();
    }

    private Constraint constraint() {
        sum(1);
        boolean equality = take("==");
        boolean atLeast = !equality && (take(">=") || take("≥"));
        if (!equality && !atLeast && !take("<=") && !take("≤")) {
            throw expected("<=, >= or ==");
        }
        sum(-1);
        if (skipSpace() < text.length()) {
            throw expected("+, - or the end");
        }
        if (Arrays.stream(coefficients).allMatch(c -> c == 0)) {
            throw error("involves no parameter");
        }
        if (!Double.isFinite(constant) || !Arrays.stream(coefficients).allMatch(Double::isFinite)) {
            throw error("divides by zero or has a number too large");
        }
        double sign = atLeast ? -1 : 1;
        return new Constraint(
                text, Arrays.stream(coefficients).map(c -> sign * c).toArray(), -sign * constant, equality);
    }

    private void sum(double side) {
        term(side);
        while (atSign()) {
            term(text.charAt(at++) == '+' ? side : -side);
        }
    }

    private void term(double side) {
        double factor = side;
        int parameter = -1;
        do {
            factor *= signs();
            int found = nextParameter();
            if (found < 0) {
                factor *= number(() -> "a number or one of "
                        + parameters.stream().map(Parameter::name).toList());
            } else if (parameter >= 0) {
                throw error("multiplies two parameters; only linear constraints are supported");
            } else if (!ValueSet.of(parameters.get(found)).isNumeric()) {
                throw error("uses the " + (parameters.get(found).isOrdinal() ? "labels of" : "choice") + " \""
                        + parameters.get(found).name() + "\"; only numbers can be constrained");
            } else {
                parameter = found;
                at += parameters.get(found).name().length();
            }
            while (take("/")) {
                factor /= signs() * number(() -> "a number to divide by");
            }
        } while (take("*") || (!atSign() && nextParameter() >= 0));
        if (parameter < 0) {
            constant += factor;
        } else {
            coefficients[parameter] += factor;
        }
    }

    /** Takes the signs before a factor, but not the hyphens of a name such as {@code --threads}. */
    private double signs() {
        double sign = 1;
        while (atSign() && nextParameter() < 0) {
            sign *= text.charAt(at++) == '+' ? 1 : -1;
        }
        return sign;
    }

    private boolean atSign() {
        return skipSpace() < text.length() && "+-−".indexOf(text.charAt(at)) >= 0;
    }

    private int nextParameter() {
        skipSpace();
        int found = -1;
        int longest = 0;
        for (int p = 0; p < parameters.size(); p++) {
            String name = parameters.get(p).name();
            int end = at + name.length();
            if (name.length() > longest
                    && text.startsWith(name, at)
                    && (end == text.length() || !Character.isJavaIdentifierPart(text.charAt(end)))) {
                found = p;
                longest = name.length();
            }
        }
        return found;
    }

    private double number(Supplier<String> wanted) {
        Matcher matcher = NUMBER.matcher(text).region(skipSpace(), text.length());
        if (!matcher.lookingAt()) {
            throw expected(wanted.get());
        }
        at = matcher.end(1);
        if (matcher.group(2) != null && nextParameter() >= 0) {
            throw error("has \"" + matcher.group() + "\", where \"e\" could start an exponent or a name;"
                    + " write * before the name, or the number in full");
        }
        at = matcher.end();
        double number = Double.parseDouble(matcher.group());
        if (Double.isInfinite(number)) {
            throw error("has a number too large");
        }
        return number;
    }

    private boolean take(String symbol) {
        boolean present = text.startsWith(symbol, skipSpace());
        at += present ? symbol.length() : 0;
        return present;
    }

    private int skipSpace() {
        while (at < text.length()
                && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
            at++;
        }
        return at;
    }

    private IllegalArgumentException expected(String wanted) {
        if (text.startsWith("(", at)) {
            return error("has a bracket at character " + (at + 1) + "; multiply it out");
        }
        String found = at < text.length() ? "has \"" + text.substring(at) + "\"" : "ends";
        return error(found + " at character " + (at + 1) + "; expected " + wanted);
    }

    private IllegalArgumentException error(String complaint) {
        return new IllegalArgumentException("constraint \"" + text + "\" " + complaint);
    }
}
