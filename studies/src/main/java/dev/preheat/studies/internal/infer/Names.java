package dev.preheat.studies.internal.infer;

import dev.preheat.studies.internal.table.Cells;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a column's name says about its part in a study. The patterns are matched against {@link #words}. */
final class Names {
    private static final String MEASURES = "loss|error|err|accuracy|acc|auc|f1|rmse|mse|mae|r2|score|precision|recall"
            + "|profit|revenue|reward|result|objective|fitness|latency|throughput";

    private static final String LIMIT = "(?!(min|max|target) )";

    private static final Pattern OBJECTIVE =
            Pattern.compile(LIMIT + "(.* )?(" + MEASURES + ")|value|cost|yield|target");

    /** A limit such as max_error, or a weight such as loss_scale, is a setting. */
    private static final Pattern RESULT = Pattern.compile(LIMIT
            + "(?!.* (weight|scale|coef|coeff|factor|lambda|alpha|gamma|margin|threshold|tol|tolerance|clip)$)(.* )?("
            + MEASURES + "|auroc|mape|logloss|perplexity|ppl|bleu|iou|miou|dice|psnr|ssim|sensitivity|specificity"
            + "|yield|conversion|selectivity|purity|efficiency|runtime|walltime|elapsed|sem|stderr"
            + "|(train|training|fit|run|eval|test|cpu|gpu|wall|exec|execution|inference|predict) (time|seconds)"
            + ")( .*)?");

    private static final Pattern SETTING = Pattern.compile("[abcknxz]|(min|max|n|num) .*|(.* )?(lr|rate|dropout|batch"
            + "|depth|layers?|units|hidden|width|momentum|decay|alpha|beta|gamma|lambda|eta|eps|epsilon|subsample"
            + "|colsample|leaves|estimators|epochs?|kernel|optimizer|temp|temperature|conc|concentration|pressure|ph"
            + "|speed|flow|equiv|equivalents|loading|dose|dosage"
            + "|(reaction|residence|mixing|curing|cure|annealing|anneal|exposure|incubation|hold|dwell|contact) time"
            + ")( .*)?");

    private static final Pattern SETTING_OR_RESULT =
            Pattern.compile("(.* )?(time|duration|seconds|secs|std|sd|cost|memory)( s| ms| sec)?");

    private static final Pattern SEED = Pattern.compile("(.* )?seed|random state|rep|replicate|replication|fold");
    private static final Pattern COUNTER = Pattern.compile("number|no|nr|i|row|iter|iteration|step|eval|evaluation");
    private static final Pattern LABEL = Pattern.compile("(.* )?id|(run|exp|expt|experiment|entry|sample|test|trial"
            + "|study|std|standard)( name| no| nr| num| number| index| order)?|name|label|idx|tid|(.* )run name");
    private static final Pattern PATH = Pattern.compile("(.* )?(path|dir|logdir|folder|url|uri)");
    private static final Pattern TASK = Pattern.compile("(task|data ?set|study|experiment|week|market)( name| id)?");
    private static final Pattern START = Pattern.compile("timestamp|start ?time|created( at)?|date|datetime( start)?");

    private static final Pattern UNIT = Pattern.compile("(?<=.)(\\([^()]*\\)|\\[[^\\[\\]]*])\\s*$");
    private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=\\p{Ll}{2})(?=\\p{Lu})");
    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");

    private Names() {}

    /** Returns whether this sounds like what a study would optimize. */
    static boolean isObjective(String name) {
        return matches(OBJECTIVE, name);
    }

    /** Returns whether this sounds like something measured. */
    static boolean isResult(String name) {
        return matches(RESULT, name);
    }

    /** Returns whether this sounds like something chosen. */
    static boolean isSetting(String name) {
        return matches(SETTING, name) && !isResult(name);
    }

    /** Returns whether this names what is chosen in one study and measured in the next, such as a time. */
    static boolean isSettingOrResult(String name) {
        return matches(SETTING_OR_RESULT, name) && !isSetting(name);
    }

    static boolean isSeed(String name) {
        return matches(SEED, name);
    }

    static boolean isCounter(String name) {
        return matches(COUNTER, name);
    }

    /** Returns whether this sounds like what identifies a row. */
    static boolean isLabel(String name) {
        return matches(LABEL, name);
    }

    static boolean isPath(String name) {
        return matches(PATH, name);
    }

    static boolean isTask(String name) {
        return matches(TASK, name);
    }

    /** Returns whether this sounds like when a trial began. */
    static boolean isStart(String name) {
        return matches(START, name);
    }

    static boolean isVarianceOf(String name, String objective) {
        String rest = Cells.loose(name);
        String subject = Cells.loose(objective);
        return (rest.endsWith(subject)
                        && rest.substring(0, rest.length() - subject.length()).matches("var(iance)?(of)?"))
                || (rest.startsWith(subject) && rest.substring(subject.length()).matches("var(iance)?"));
    }

    /** Returns a name without its final digits if it has any, as x for x1; otherwise nothing. */
    static String stem(String name) {
        int end = name.length();
        while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
            end--;
        }
        return end < name.length() ? name.substring(0, end) : "";
    }

    /** Returns a name in lower case, with single spaces between its words and without a final unit in brackets. */
    static String words(String name) {
        String spaced = CAMEL_HUMP.matcher(UNIT.matcher(name).replaceAll("")).replaceAll(" ");
        return SEPARATORS
                .matcher(spaced.toLowerCase(Locale.ROOT))
                .replaceAll(" ")
                .strip();
    }

    private static boolean matches(Pattern pattern, String name) {
        return pattern.matcher(words(name)).matches();
    }
}
