package dev.preheat.internal.space;

import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.optimisation.integer.ModelStrategy;
import org.ojalgo.optimisation.integer.NodeKey;

/**
 * Steers ojAlgo's branch and bound. It stops by a count of nodes, so that the answer does not depend on the clock;
 * ojAlgo's own iteration limit also cuts linear programs short, which then pass for infeasible. It
 * branches on the last variable first, where a lattice has the fewest values.
 */
final class NodeBudget extends ModelStrategy {
    /** Once there is a solution, a nearer one is worth only a few nodes more. */
    private static final int TO_IMPROVE = 20;

    private int left;
    private boolean found;

    NodeBudget(ExpressionsBasedModel model, IntegerStrategy strategy, int nodes) {
        super(model, strategy);
        left = nodes;
    }

    /** Returns how many nodes remain. With none, branches may have been left unexplored. */
    int left() {
        return Math.max(0, left);
    }

    @Override
    protected boolean isGoodEnough(Optimisation.@Nullable Result best, double relaxed) {
        return left > 0 && (best == null || relaxed < best.getValue());
    }

    @Override
    protected void onNodeSolved(NodeKey key, Optimisation.Result result, double objective, boolean minimisation) {
        left--;
    }

    @Override
    protected void markInteger(@Nullable NodeKey key, Optimisation.Result result) {
        left = found ? left : Math.min(left, TO_IMPROVE);
        found = true;
    }

    @Override
    protected double scoreBranch(int variable, double down, double up, boolean anyFound) {
        return 1 + variable;
    }

    @Override
    protected boolean isCutRatherThanBranch(
            NodeKey key, int variable, double value, double relaxed, Optimisation.@Nullable Result best) {
        return false;
    }

    @Override
    protected void initialise() {}

    @Override
    protected void markInfeasible(NodeKey key, boolean anyFound, double best) {}

    @Override
    protected void onCutFailure() {}

    @Override
    protected void onCutSuccess(NodeKey key) {}
}
