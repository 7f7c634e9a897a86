package dev.preheat.internal;

import dev.preheat.engine.Matrix;
import java.util.ArrayList;
import java.util.List;

/** Closes the temporary matrices of a computation, however it ends. */
public final class Scope implements AutoCloseable {
    private final List<Matrix> owned = new ArrayList<>();
    private final List<Resource> resources = new ArrayList<>();

    /** Returns the matrix, which closes with this scope. */
    public Matrix own(Matrix matrix) {
        owned.add(matrix);
        return matrix;
    }

    /** Returns the resource, which closes with this scope. */
    public <T extends Resource> T own(T resource) {
        resources.add(resource);
        return resource;
    }

    /** Returns the matrix, which is now the caller's to close. */
    public Matrix release(Matrix matrix) {
        owned.remove(matrix);
        return matrix;
    }

    /** Hands everything over to the caller. */
    public void releaseAll() {
        owned.clear();
        resources.clear();
    }

    @Override
    public void close() {
        owned.forEach(Matrix::close);
        resources.forEach(Resource::close);
        releaseAll();
    }
}
