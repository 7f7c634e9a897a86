package dev.preheat.engine.cuda.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Sorts many small operations into the batches that cuBLAS takes: those whose operands agree in shape and stride. */
final class Batches {
    private Batches() {}

    /**
     * Calls {@code work} with one batch for each operand, as often as it takes.
     *
     * @param operands for each operand, its matrix in every operation
     */
    static void each(List<List<View>> operands, int most, Scratch scratch, Consumer<List<Blas.Batch>> work) {
        Map<List<View>, List<Integer>> alike = new LinkedHashMap<>();
        for (int i = 0; i < operands.get(0).size(); i++) {
            int operation = i;
            List<View> shapes = operands.stream()
                    .map(views -> views.get(operation))
                    .map(view -> new View(0, view.rows(), view.columns(), view.stride()))
                    .toList();
            alike.computeIfAbsent(shapes, unused -> new ArrayList<>()).add(i);
        }
        for (List<Integer> all : alike.values()) {
            for (int from = 0; from < all.size(); from += most) {
                List<Integer> some = all.subList(from, Math.min(all.size(), from + most));
                work.accept(operands.stream()
                        .map(views -> batch(some.stream().map(views::get).toList(), scratch))
                        .toList());
            }
        }
    }

    static Blas.Batch batch(List<View> views, Scratch scratch) {
        View first = views.get(0);
        long addresses = scratch.upload(views.stream().mapToLong(View::address).toArray());
        return new Blas.Batch(addresses, views.size(), first.rows(), first.columns(), first.stride());
    }
}
