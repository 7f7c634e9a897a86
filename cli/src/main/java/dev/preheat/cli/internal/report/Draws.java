package dev.preheat.cli.internal.report;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.Streams;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Sampler;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Settings that could be suggested, for sections that survey the predictions. The same study gives the same ones. */
final class Draws {
    private final Domain domain;
    private final Sampler sampler;

    Draws(Space space) {
        domain = new Domain(space);
        sampler = new Sampler(domain, Streams.of(0, "report", 0));
    }

    /** Returns settings drawn about uniformly. */
    List<Point> anywhere(int count) {
        return sampler.next(count).stream().map(this::decode).toList();
    }

    /** Returns up to {@code count} settings, from a third of the range away from the centre down to a hundredth. */
    List<Point> around(Point centre, int count) {
        double[] features = domain.encode(centre);
        return IntStream.range(0, domain.space().candidates().isEmpty() ? count : 0)
                .mapToObj(i -> sampler.near(features, 0.3 * Math.pow(0.03, (double) i / count)))
                .filter(Objects::nonNull)
                .map(this::decode)
                .toList();
    }

    /** A fidelity is at its highest, where the answer is wanted. */
    private Point decode(double[] features) {
        Point point = domain.decode(features);
        for (Parameter parameter : domain.space().parameters()) {
            point = parameter.isFidelity() ? point.with(parameter.name(), Sweeps.highest(parameter)) : point;
        }
        return point;
    }
}
