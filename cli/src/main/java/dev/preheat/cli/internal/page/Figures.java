package dev.preheat.cli.internal.page;

import dev.preheat.cli.internal.text.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers shown no more exactly than they are known, the same in every locale. */
public final class Figures {
    /** The digits that survive a round trip through a double. */
    private static final int MOST_DIGITS = 15;

    private Figures() {}

    /** Returns a finite number up to the place of its error's second digit, or to six digits if it has no error. */
    public static String within(double value, double error) {
        if (!(error > 0 && Double.isFinite(error))) {
            return Text.number(value);
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        int place = exponent(BigDecimal.valueOf(error).round(new MathContext(2))) - 1;
        place = Math.max(place, exponent(exact) + 1 - MOST_DIGITS);
        return text(exact.setScale(-place, RoundingMode.HALF_EVEN));
    }

    /** Returns an error to two digits. */
    public static String error(double error) {
        return within(error, error);
    }

    /** Returns a share from 0 to 1 as a percentage. */
    public static String percent(double share) {
        return share > 0 && share < 0.0005 ? "<0.1%" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    /** Returns an estimated share from 0 to 1 as a whole percentage, which never claims certainty. */
    public static String rough(double share) {
        return share < 0.005 ? "<1%" : share > 0.995 ? ">99%" : Math.round(100 * share) + "%";
    }

    /** Returns the number plainly, or with an exponent where that saves many zeros. */
    static String text(BigDecimal number) {
        int exponent = exponent(number);
        if (number.signum() == 0) {
            return number.scale() > 6 ? "0" : number.toPlainString();
        }
        if (exponent >= -4 && number.scale() > -6) {
            return number.toPlainString();
        }
        return number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    private static int exponent(BigDecimal number) {
        return number.precision() - number.scale() - 1;
    }
}
