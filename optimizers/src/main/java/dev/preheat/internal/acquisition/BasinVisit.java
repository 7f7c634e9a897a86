package dev.preheat.internal.acquisition;

import dev.preheat.internal.Vectors;
import dev.preheat.internal.model.Basins;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A trial at a past task's optimum that today has not come near. It wins once the search only polishes what it has. */
final class BasinVisit {
    /** A task's optimum lies about this far above its typical result, in a model's units. */
    private static final double GAIN = 2;

    private BasinVisit() {}

    /** Returns the most promising of the {@link Basins}, if it beats some rivals, whose scores are log gains per cost. */
    static Optional<double[]> worthMore(Step step, List<double[]> rivals, double[] rivalScores) {
        Basins basins = step.belief().basins();
        if (basins.credit() == 0) {
            return Optional.empty();
        }
        // Copies, since a candidate may also be among the rivals.
        List<double[]> optima = basins.optima().stream().map(double[]::clone).toList();
        double[] scores = basins.unnoticed(step.evidence().points());
        Arrays.setAll(scores, i -> StrictMath.log(GAIN * scores[i] + Double.MIN_NORMAL));
        step.discount().ifPresent(log -> Vectors.addTo(scores, 1, log.scores(optima)));
        return step.search()
                .pick(Stream.concat(rivals.stream(), optima.stream()).toList(), Vectors.concat(rivalScores, scores))
                .filter(point -> !rivals.contains(point));
    }
}
