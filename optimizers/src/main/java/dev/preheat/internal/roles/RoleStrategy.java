package dev.preheat.internal.roles;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.planner.JointStrategy;
import dev.preheat.internal.planner.Strategy;
import dev.preheat.internal.surrogate.JointModel;
import java.util.List;

/**
 * A method for a space with given parameters. Its model is wsKG's, over decisions and given parameters alike, so past
 * tasks enter as they do there. The model has no warps: both methods add up values across the given parameters, which
 * only makes sense in the objective's own units.
 */
public abstract class RoleStrategy implements Strategy {
    protected final Setup setup;
    protected final Roles roles;
    protected final JointModel model;
    private final JointStrategy pointwise;

    protected RoleStrategy(Setup setup) {
        this.setup = setup;
        roles = new Roles(setup.domain());
        model = new JointModel(setup, false);
        pointwise = new JointStrategy(setup, JointStrategy.Rule.KNOWLEDGE_GRADIENT, model);
    }

    @Override
    public final Marginals predict(Evidence evidence, List<double[]> points) {
        return pointwise.predict(evidence, points);
    }

    @Override
    public final Marginals leaveOneOut(Evidence evidence) {
        return pointwise.leaveOneOut(evidence);
    }

    @Override
    public final double[] trust(Evidence evidence) {
        return pointwise.trust(evidence);
    }

    @Override
    public final double[] knowledgeGradient(Evidence evidence, List<double[]> points) {
        return pointwise.knowledgeGradient(evidence, points);
    }

    @Override
    public final void close() {
        pointwise.close();
    }
}
