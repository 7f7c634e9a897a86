package dev.preheat.internal.planner;

import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.acquisition.Plateau;
import dev.preheat.internal.acquisition.Step;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.AutoModel;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.base.ScoreScale;
import dev.preheat.internal.surrogate.blend.Blend;
import java.util.Optional;

/** The acquisitions of Blend and of {@link AutoModel}: expected improvement, with a guard against a {@link Plateau}. */
final class Guards {
    /** The joint model cannot read a history the other way round, so results this close already make it check. */
    private static final double PLATEAU = 0.1;

    private Guards() {}

    static Optional<double[]> blend(Step step, Blend blend) {
        Samples results = step.evidence().results();
        if (step.evidence().hopeful().isEmpty()) {
            return step.maximize(blend.expectation(), step.candidates(Integer.MAX_VALUE), 8);
        }
        boolean flat = results.size() >= Plateau.TIES && ScoreScale.isFlat(results.values());
        return Plateau.check(step, blend.expectation(), 0)
                .or(() -> flat ? step.search().spread() : ExpectedImprovement.choose(step));
    }

    /** Among noisy near copies the knowledge gradient chooses. */
    static Optional<double[]> auto(Step step, AutoModel auto) {
        Samples results = step.evidence().results();
        Surrogate chosen = auto.choose(results);
        if (chosen instanceof Blend blend) {
            return blend(step, blend);
        }
        if (step.setup().past().isEmpty()) {
            return ExpectedImprovement.whileInformative(step);
        }
        double tolerance = PLATEAU
                * ((JointModel) chosen).hyperparameters(results).output().scale();
        return Plateau.check(step, step.belief().mean(false), tolerance)
                .or(() -> auto.isNoisy(results)
                        ? KnowledgeGradient.choose(step)
                        : ExpectedImprovement.whileInformative(step));
    }
}
