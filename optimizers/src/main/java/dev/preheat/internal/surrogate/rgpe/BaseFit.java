package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.ModelBatch;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.TaskWork;
import dev.preheat.internal.gp.Columns;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.surrogate.base.InducingBasis;
import dev.preheat.internal.surrogate.base.TaskSample;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a past task to all that its base model needs, in one array: the mean and sd of its values, a count of at most
 * {@link Fitter#ROWS} rows, their targets, noises and features, and the hyperparameters.
 *
 * @param shared hyperparameters for all tasks; null if each is to have its own
 */
record BaseFit(double @Nullable [] shared) implements TaskWork {
    /** A kernel is fitted to at most this many rows of a task, which takes tens of milliseconds. */
    private static final int ROWS_TO_FIT = 128;

    private static final int HEADER = 3;

    /** Puts the model that an array describes in a slot of a batch, and returns its fit. */
    static Member member(Setup setup, double[] fit, ModelBatch batch, int slot) {
        int rows = (int) fit[2];
        int noises = HEADER + rows;
        int features = noises + rows;
        int end = features + rows * setup.domain().dimension();
        Hyperparameters hyper =
                Hyperparameters.fromArray(setup.domain().encoding(), Arrays.copyOfRange(fit, end, fit.length));
        batch.set(
                slot,
                hyper.covariance(0),
                Inputs.of(setup.domain().dimension(), Arrays.copyOfRange(fit, features, end)),
                Arrays.copyOfRange(fit, noises, features),
                Vectors.difference(Arrays.copyOfRange(fit, HEADER, noises), Vectors.filled(rows, hyper.mean())));
        return new Member(hyper, OutputWarp.linear(fit[0], fit[1]));
    }

    @Override
    public List<double[]> apply(Setup batch) {
        return batch.past().stream().map(task -> of(batch.host(), task)).toList();
    }

    /** Returns the array for one task. */
    double[] of(Setup setup, Samples task) {
        OutputWarp standard = OutputWarp.standardizing(task.values());
        Hyperparameters hyper = hyperparameters(setup, task, standard);
        Samples some = TaskSample.thin(task, Fitter.ROWS);
        double[] targets = some.size() == task.size()
                ? hyper.targets(task)
                : Digest.cached(
                        setup.cache(),
                        Digest.of("base-targets", setup)
                                .add(hyper.toArray())
                                .add(task)
                                .key(),
                        () -> standIns(setup.engine(), task, some, hyper));
        double[] header = {standard.centre(), standard.scale(), some.size()};
        return Vectors.flatten(List.of(header, targets, hyper.noises(some), some.coordinates(), hyper.toArray()));
    }

    /** Unless they are shared, they depend on the task's rows alone. */
    private Hyperparameters hyperparameters(Setup setup, Samples task, OutputWarp standard) {
        if (shared != null) {
            Hyperparameters common = Hyperparameters.fromArray(setup.domain().encoding(), shared);
            return new Hyperparameters(common.encoding(), common.kernel(), standard, common.tasks(), common.theta());
        }
        double[] own = Digest.cached(
                setup.cache(),
                Digest.of("base-model", setup).add(task).key(),
                () -> new Fitter(BaseModels.alone(setup), false)
                        .fit(TaskSample.thin(task, ROWS_TO_FIT))
                        .toArray());
        return Hyperparameters.fromArray(setup.domain().encoding(), own);
    }

    /**
     * Returns targets for some of a large task's rows that give the mean of all its rows. That mean is k(x, Z)α, so the
     * targets are (k(Z, Z) + noise)α. The variance stays that of the rows kept, which errs on the side of doubt.
     */
    private static double[] standIns(Engine engine, Samples task, Samples some, Hyperparameters hyper) {
        try (InducingBasis anchors = InducingBasis.at(
                        engine,
                        hyper,
                        hyper.inputWarp().apply(some.coordinates()).coordinates());
                Matrix alpha = engine.upload(some.size(), 1, anchors.weights(task));
                Matrix k = anchors.covariance(anchors.points())) {
            anchors.factor().solveTransposed(alpha);
            k.addToDiagonal(hyper.noises(some));
            return Arrays.stream(Columns.times(engine, k, Op.PLAIN, alpha))
                    .map(target -> target + hyper.mean())
                    .toArray();
        }
    }
}
