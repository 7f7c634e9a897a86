package dev.preheat.internal.gp;

import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the most probable hyperparameters, and chooses among kernels and output warps by leave-one-out prediction. The
 * marginal likelihood would be the usual judge, but it also scores how well the first few results were predicted, and so
 * passes over a model that took twenty results to become much the most accurate.
 */
public final class Fitter {
    /** One evaluation of the likelihood and its gradient at this size takes a few milliseconds. */
    public static final int ROWS = 400;

    /** With fewer results, differences between kernels and warps are chance. */
    private static final int ROWS_TO_CHOOSE = 12;

    /** The choice takes four fits, so it is made on no more results than this. */
    private static final int MOST_TO_CHOOSE = 200;

    /** The log-odds by which an alternative must beat the plain Matérn model, which fails most gracefully. */
    private static final double MARGIN = 3;

    private static final int STEPS = 60;
    private static final int STEPS_FROM_EARLIER = 30;

    /** Gains below this, in log-probability, change no prediction noticeably. */
    private static final double TOLERANCE = 0.002;

    private final Setup setup;
    private final boolean warps;
    private final Assumptions assumptions;

    /** Creates a fitter. Without {@code warps}, model units are linear in both features and values. */
    public Fitter(Setup setup, boolean warps) {
        this.setup = setup;
        this.warps = warps;
        this.assumptions = new Assumptions(setup, warps);
    }

    /** Fits to the setup's past tasks and these results of the current one, on at most {@link #ROWS} of them. */
    public Hyperparameters fit(Samples current) {
        TrainingSet data = TrainingSet.balanced(current, setup.past(), ROWS);
        return data.size() <= MOST_TO_CHOOSE
                ? fit(data)
                : refit(fit(TrainingSet.balanced(current, setup.past(), MOST_TO_CHOOSE)), current);
    }

    /** Fits from scratch. */
    public Hyperparameters fit(TrainingSet data) {
        boolean chooses = data.size() >= ROWS_TO_CHOOSE;
        List<OutputWarp> outputs = new ArrayList<>(List.of(OutputWarp.standardizing(data.values())));
        if (chooses && warps && assumptions.allowsOutputWarp()) {
            OutputWarp.compressing(data.values()).ifPresent(outputs::add);
        }
        Kernel first = setup.options().kernel().orElse(Kernel.MATERN52);
        List<Hyperparameters> fits = new ArrayList<>();
        for (OutputWarp output : outputs) {
            double[] start = fits.isEmpty() ? new double[0] : fits.get(0).theta();
            Hyperparameters plain = fit(data, first, output, start, fits.isEmpty() ? STEPS : STEPS_FROM_EARLIER);
            fits.add(plain);
            if (chooses && setup.options().kernel().isEmpty()) {
                fits.add(fit(data, Kernel.RBF, output, stretched(plain, 0.5), STEPS));
            }
        }
        return completed(fits.size() == 1 ? fits.get(0) : choose(fits, data), data);
    }

    /** Fits again with more results, starting from an earlier fit and keeping its kernel and output warp. */
    public Hyperparameters refit(Hyperparameters earlier, Samples current) {
        return refit(earlier, TrainingSet.balanced(current, setup.past(), ROWS));
    }

    /** Fits again on far more results. They may show a roughness that few could not, so RBF has to win again. */
    public Hyperparameters refine(Hyperparameters earlier, TrainingSet data) {
        Hyperparameters same = refit(earlier, data);
        if (earlier.kernel() != Kernel.RBF || setup.options().kernel().isPresent()) {
            return same;
        }
        Hyperparameters rough = fit(data, Kernel.MATERN52, same.output(), stretched(same, 2), STEPS_FROM_EARLIER);
        return choose(List.of(completed(rough, data), same), data);
    }

    private Hyperparameters refit(Hyperparameters earlier, TrainingSet data) {
        int kept = Arrays.equals(data.tasks(), earlier.tasks())
                ? earlier.theta().length
                : earlier.slots().taskVariance(0);
        double[] start = Arrays.copyOf(earlier.theta(), kept);
        return completed(fit(data, earlier.kernel(), earlier.output(), start, STEPS_FROM_EARLIER), data);
    }

    /** Fits only what belongs to the current task, so that all that was computed from the past stays valid. */
    public Hyperparameters adapt(Hyperparameters earlier, PastPosterior past, Samples current) {
        TrainingSet data = TrainingSet.balanced(current, List.of(), ROWS);
        GaussianProcess shared =
                new KernelProcess(setup.engine(), earlier.inputWarp(), earlier.mean(), earlier.shared(), past);
        try (Moments at = shared.at(data.blocks().get(0).points());
                Matrix solved = shared.covariance(at, at);
                Matrix covariance =
                        Likelihood.place(setup.engine(), data).upload(at.size(), at.size(), solved.download())) {
            Likelihood.Given given = new Likelihood.Given(at.means(), covariance);
            return maximize(earlier, assumptions.priorAround(earlier), data, given, STEPS_FROM_EARLIER);
        }
    }

    /** Returns the fit that predicts best, in the objective's units. The first is the plain one. */
    private Hyperparameters choose(List<Hyperparameters> fits, TrainingSet data) {
        Likelihood likelihood = new Likelihood(setup.engine(), data, null);
        Hyperparameters plain = fits.get(0);
        double[] scores = fits.stream()
                .mapToDouble(fit -> likelihood.leaveOneOut(fit)
                        + Arrays.stream(data.values())
                                .map(y -> StrictMath.log(fit.output().slope(y)))
                                .sum()
                        - (fit.kernel() == plain.kernel() ? 0 : MARGIN)
                        - (fit.output().equals(plain.output()) ? 0 : MARGIN))
                .toArray();
        return fits.get(Ranks.argmax(scores));
    }

    private Hyperparameters fit(TrainingSet data, Kernel kernel, OutputWarp output, double[] start, int steps) {
        double[] held = held(data, output);
        Hyperprior prior = assumptions.prior(held);
        double[] theta = held.clone();
        for (int slot = 0; slot < start.length; slot++) {
            theta[slot] = Double.isNaN(held[slot]) ? start[slot] : held[slot];
        }
        prior.fill(theta);
        Hyperparameters hyper = new Hyperparameters(setup.domain().encoding(), kernel, output, data.tasks(), theta);
        return data.size() == 0 ? hyper : maximize(hyper, prior, data, null, steps);
    }

    /** Returns θ with NaN for the entries that these data are to fit. */
    private double[] held(TrainingSet data, OutputWarp output) {
        double[] fixed = assumptions.fixed(output, data.blocks().size());
        long tasks = data.blocks().stream().filter(block -> block.size() > 0).count();
        return tasks < 2 ? assumptions.withoutDeviations(fixed) : fixed;
    }

    /**
     * Gives the entries that neither the user nor the data set their most likely values. A nearly polynomial objective fits
     * a variance far above that of its values, which is 1, and that is no reason to expect huge deviations.
     */
    private Hyperparameters completed(Hyperparameters fit, TrainingSet data) {
        double[] fixed = assumptions.fixed(fit.output(), data.blocks().size());
        double[] held = held(data, fit.output());
        double[] theta = new double[fixed.length];
        Arrays.setAll(theta, slot -> Double.isNaN(held[slot]) ? fit.theta()[slot] : fixed[slot]);
        double variance = theta[HyperLayout.VARIANCE];
        theta[HyperLayout.VARIANCE] = Double.isNaN(fixed[HyperLayout.VARIANCE]) ? Math.min(variance, 0) : variance;
        assumptions.prior(fixed).fill(theta);
        theta[HyperLayout.VARIANCE] = variance;
        return fit.with(theta);
    }

    /**
     * From a start where the current task is a near copy, results that contradict the past would bend the shared
     * function before they freed their own. So the climb begins at a deviation as large as the values, if that is better.
     */
    private Hyperparameters maximize(
            Hyperparameters start, Hyperprior prior, TrainingSet data, Likelihood.@Nullable Given given, int steps) {
        Likelihood likelihood = new Likelihood(setup.engine(), data, given);
        Hyperprior.LogLikelihood density = (at, gradient) -> likelihood.evaluate(start.with(at), gradient);
        double[] theta = start.theta().clone();
        theta[start.slots().taskVariance(0)] = 0;
        Hyperparameters apart = start.with(prior.unpack(prior.pack(theta), start.theta()));
        double[] unused = new double[theta.length];
        boolean contradicts = data.blocks().get(0).size() > 1
                && apart.taskVariance(0) > start.taskVariance(0)
                && prior.posterior(apart.theta(), density, unused) > prior.posterior(start.theta(), density, unused);
        return start.with(prior.maximize((contradicts ? apart : start).theta(), density, 0.3, TOLERANCE, steps));
    }

    /** Returns θ with all lengthscales multiplied. An RBF kernel matches a Matérn one at about half its lengthscales. */
    private static double[] stretched(Hyperparameters hyper, double factor) {
        double[] theta = hyper.theta().clone();
        for (int slot = hyper.slots().lengthscale(0); slot < hyper.slots().shift(0); slot++) {
            theta[slot] += StrictMath.log(factor);
        }
        return theta;
    }
}
