package dev.preheat.spark;

import dev.preheat.studies.Study;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Study files and histories over a unit cube, with parameters x0, x1 and so on. */
final class Studies {
    private Studies() {}

    /** Writes a study; {@code settings} go above its parameters. */
    static Path write(Path file, int parameters, String settings) throws IOException {
        return Files.writeString(
                file,
                "objective = \"y\"\ngoal = \"maximize\"\n" + settings + "\n[parameters]\n"
                        + IntStream.range(0, parameters)
                                .mapToObj(p -> "x" + p + " = { type = \"real\", min = 0.0, max = 1.0 }\n")
                                .collect(Collectors.joining()));
    }

    /** Writes tasks named by their numbers, each a noisy bump near 0.3 in every parameter. */
    static void history(Path file, int parameters, int firstTask, int tasks, int rows) throws IOException {
        Files.createDirectories(file.getParent());
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("task,"
                    + IntStream.range(0, parameters)
                            .mapToObj(p -> "x" + p + ",")
                            .collect(Collectors.joining()) + "y\n");
            for (int task = firstTask; task < firstTask + tasks; task++) {
                Random random = new Random(7919L * task);
                double[] peak = IntStream.range(0, parameters)
                        .mapToDouble(p -> 0.3 + 0.03 * random.nextGaussian())
                        .toArray();
                for (int row = 0; row < rows; row++) {
                    StringBuilder line = new StringBuilder("t" + task);
                    double distance = 0;
                    for (double centre : peak) {
                        double x = random.nextInt(1_000_000) / 1e6;
                        distance += Math.pow(x - centre, 2);
                        line.append(',').append(x);
                    }
                    out.write(line + "," + (1 / (1 + 8 * distance / parameters) + 0.01 * random.nextGaussian()) + "\n");
                }
            }
        }
    }

    static List<StoredTrial> trials(Study study) {
        return study.live().trials();
    }

    /** Waits for what other threads or processes are to bring about. The limit only keeps a failure from hanging. */
    static void await(String what, Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            if (tries == 2400) {
                throw new AssertionError("gave up waiting for " + what);
            }
            Thread.sleep(50);
        }
    }
}
