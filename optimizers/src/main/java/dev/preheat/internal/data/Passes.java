package dev.preheat.internal.data;

import dev.preheat.Archive;
import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.ModelOptions;
import dev.preheat.PastTask;
import dev.preheat.Progress;
import dev.preheat.Space;
import dev.preheat.engine.Engine;
import dev.preheat.internal.data.Survey.Drawn;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The passes over an {@link Archive}. They run where its tasks live, and no result grows with the rows of a task. */
public final class Passes {
    /** A part is taken this many rows at a time, so that it need not fit in memory. */
    private static final int BATCH_ROWS = 100_000;

    private Passes() {}

    record Surveying(Space space, Goal goal) implements Archive.Pass<Survey> {
        @Override
        public String stage() {
            return "surveying the history";
        }

        @Override
        public Survey over(Iterator<PastTask> tasks, Supplier<Engine> engine) {
            Survey survey = Survey.of(List.of());
            Iterator<Drawn> encoded = encode(tasks, new Domain(space), goal);
            while (encoded.hasNext()) {
                survey = survey.plus(Survey.of(batch(encoded)));
            }
            return survey;
        }

        @Override
        public Survey merge(Survey first, Survey second) {
            return first.plus(second);
        }
    }

    record Listing() implements Archive.Pass<TreeSet<String>> {
        @Override
        public String stage() {
            return "listing past tasks";
        }

        @Override
        public TreeSet<String> over(Iterator<PastTask> tasks, Supplier<Engine> engine) {
            return new TreeSet<>(stream(tasks).map(PastTask::name).toList());
        }

        @Override
        public TreeSet<String> merge(TreeSet<String> first, TreeSet<String> second) {
            first.addAll(second);
            return first;
        }
    }

    /** Applies work to the tasks named in {@code only}, or to all if that is null. */
    record Mapping(
            String stage,
            Space space,
            Goal goal,
            ModelOptions options,
            @Nullable Set<String> only,
            TaskWork work) implements Archive.Pass<HashMap<String, double[]>> {
        @Override
        public HashMap<String, double[]> over(Iterator<PastTask> tasks, Supplier<Engine> engine) {
            Domain domain = new Domain(space);
            HashMap<String, double[]> results = new HashMap<>();
            Iterator<Drawn> encoded =
                    encode(stream(tasks).filter(task -> only == null || only.contains(task.name())), domain, goal);
            while (encoded.hasNext()) {
                List<Drawn> batch = batch(encoded);
                List<Samples> past = batch.stream().map(Drawn::kept).toList();
                List<double[]> arrays =
                        work.apply(new Setup(domain, goal, past, options, 0, engine.get(), Cache.NONE, Progress.NONE));
                for (int i = 0; i < batch.size(); i++) {
                    results.put(batch.get(i).name(), arrays.get(i));
                }
            }
            return results;
        }

        @Override
        public HashMap<String, double[]> merge(HashMap<String, double[]> first, HashMap<String, double[]> second) {
            first.putAll(second);
            return first;
        }
    }

    /** Returns the tasks that have results, as the models see them, one at a time. */
    public static Iterator<Drawn> encode(Iterator<PastTask> tasks, Domain domain, Goal goal) {
        return encode(stream(tasks), domain, goal);
    }

    private static Stream<PastTask> stream(Iterator<PastTask> tasks) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(tasks, Spliterator.ORDERED), false)
                .filter(task -> task.size() > 0);
    }

    private static Iterator<Drawn> encode(Stream<PastTask> tasks, Domain domain, Goal goal) {
        return tasks.map(task -> Drawn.whole(task.name(), Samples.of(task, domain, goal)))
                .iterator();
    }

    private static List<Drawn> batch(Iterator<Drawn> tasks) {
        List<Drawn> batch = new ArrayList<>();
        for (long rows = 0; rows < BATCH_ROWS && tasks.hasNext(); ) {
            Drawn task = tasks.next();
            batch.add(task);
            rows += task.size();
        }
        return batch;
    }
}
