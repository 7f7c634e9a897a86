package dev.preheat.internal.surrogate;

import dev.preheat.Cache;
import dev.preheat.ModelOptions.HistoryMode;
import dev.preheat.engine.Engine;
import dev.preheat.engine.internal.Placing;
import dev.preheat.engine.internal.Work;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.gp.ExactPast;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PastPosterior;
import dev.preheat.internal.gp.TrainingSet;
import dev.preheat.internal.summary.Summarizer;
import dev.preheat.internal.summary.SurveyedPast;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Everything that a {@link JointModel} computes from the past tasks alone, and the choice of exact model or summary. */
final class PastModel {
    private static final Logger LOG = System.getLogger(PastModel.class.getName());

    /** From here on a second, larger fit is cheap beside the rest, and the history magnifies what a small one misses. */
    private static final int ROWS_TO_REFINE = 4000;

    private static final int REFINING_ROWS = 1000;

    /** 16 tasks of this many rows tell deviations from the shared function better than more tasks of fewer rows. */
    private static final int REFINING_QUOTA = 63;

    private final Setup setup;
    private final boolean warps;
    private @Nullable SurveyedPast past;
    private boolean summarizes;
    private boolean announced;

    PastModel(Setup setup, boolean warps) {
        this.setup = setup;
        this.warps = warps;
    }

    /**
     * Returns the hyperparameters fitted to the past tasks, with no result of the current one. The fit sees only the
     * survey's sample, and not the seed, so it stays valid while a large history grows.
     */
    Hyperparameters fit() {
        List<Samples> sample = past().survey().kept();
        Setup sampled = new Setup(
                setup.domain(), setup.goal(), sample, setup.options(), 0, setup.engine(), Cache.NONE, setup.progress());
        String key = Digest.of("fit", setup).add(warps ? 1 : 0).add(sample).key();
        double[] fitted = Digest.cached(setup.cache(), key, () -> fit(sampled).toArray());
        return past().adopt(Hyperparameters.fromArray(setup.domain().encoding(), fitted));
    }

    PastPosterior condition(Hyperparameters hyper) {
        SurveyedPast surveyed = past();
        if (!summarizes) {
            return ExactPast.of(setup, hyper);
        }
        PastPosterior summary = Summarizer.summarize(setup, surveyed, hyper);
        if (!announced) {
            announced = true;
            LOG.log(
                    Level.INFO,
                    String.format(
                            Locale.ROOT,
                            "the history of %,d rows is modelled by a summary on %,d inducing points",
                            surveyed.survey().rows(),
                            summary.support().size()));
        }
        return summary;
    }

    private Hyperparameters fit(Setup sampled) {
        Fitter fitter = new Fitter(sampled, warps);
        Samples none = Samples.empty(setup.domain().dimension());
        Hyperparameters first = fitter.fit(none);
        if (sampled.pastRows() < ROWS_TO_REFINE) {
            return first;
        }
        int tasks = 0;
        for (int rows = 0; rows < REFINING_ROWS && tasks < sampled.past().size(); tasks++) {
            rows += Math.min(REFINING_QUOTA, sampled.past().get(tasks).size());
        }
        return fitter.refine(first, TrainingSet.balanced(none, sampled.past().subList(0, tasks), REFINING_ROWS));
    }

    private SurveyedPast past() {
        if (past == null) {
            SurveyedPast surveyed = new SurveyedPast(setup);
            summarizes = needsSummary(surveyed.survey());
            past = surveyed;
        }
        return past;
    }

    private boolean needsSummary(Survey survey) {
        Engine engine = setup.engine();
        long rows = survey.rows();
        HistoryMode mode = setup.options().historyMode();
        if (mode == HistoryMode.EXACT) {
            if (setup.archived() != null) {
                throw new IllegalArgumentException(String.format(
                        Locale.ROOT,
                        "the exact model needs all %,d rows of the history on this machine; use the summary",
                        rows));
            }
            ExactPast.requireMemory(engine, rows);
            return false;
        }
        if (mode == HistoryMode.SUMMARY
                || (rows > Work.EXACT_ROWS && (setup.archived() != null || rows > Placing.exactRows(engine)))) {
            return true;
        }
        double needed = engine.factorBytes((int) rows) / Placing.FACTOR_SHARE;
        long free = engine.freeBytes();
        if (needed > free) {
            Placing.yieldIfReplaceable(engine, "the exact model", (long) needed);
            LOG.log(
                    Level.WARNING,
                    String.format(
                            Locale.ROOT,
                            "using a summary in place of the exact model of %,d rows, which needs %.2f GB where the %s"
                                    + " engine has %.2f GB free; suggestions will differ from those of a run with more",
                            rows,
                            needed / 1e9,
                            engine.name(),
                            free / 1e9));
        }
        return needed > free;
    }
}
