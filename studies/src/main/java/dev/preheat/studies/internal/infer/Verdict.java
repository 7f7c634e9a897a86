package dev.preheat.studies.internal.infer;

/**
 * Whether a column is a setting.
 *
 * @param objection why it is not; empty if it is
 * @param doubtful whether the table leaves room for the opposite
 */
record Verdict(String objection, boolean doubtful) {
    static final Verdict SETTING = new Verdict("", false);
    static final Verdict LIKELY_SETTING = new Verdict("", true);
    static final Verdict RESULT = against("it looks like a result, not a setting");
    static final Verdict LIKELY_RESULT = new Verdict("it stands among the results", true);

    static Verdict against(String objection) {
        return new Verdict(objection, false);
    }

    boolean isSetting() {
        return objection.isEmpty();
    }
}
