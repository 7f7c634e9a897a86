// Distances and correlations over a tile of TILE_ROWS points a by TILE_COLUMNS points b.
//
// A thread owns the entries (lane + r * LANES, warp + c * WARPS) of its block's tile. Coordinates pass through shared
// memory CHUNK at a time, so the dimension has no limit.
#pragma once

#include "common.cuh"

constexpr int ROWS_EACH = 2;
constexpr int COLUMNS_EACH = 4;
constexpr int TILE_ROWS = ROWS_EACH * LANES;
constexpr int TILE_COLUMNS = COLUMNS_EACH * WARPS;
constexpr int CHUNK = WARPS;

enum Kernel : Index { MATERN52, MATERN32, RBF };

struct Covariance {
    Kernel kernel;
    Index dimension;
    double variance;
    const double* inverse_lengthscales;
    const double* inverse_task_lengthscales;
    const double* task_variances;
    const double* task_offsets;
};

// Coordinates are stored point after point.
struct Points {
    const double* coordinates;
    const int* tasks;
    Index count;
};

// One of many covariances with the same points b, with a matrix that has a row for each of its own points.
struct Term {
    Covariance k;
    Points a;
    Matrix matrix;
};

// Two words of padding put the stores of a half-warp, 2 points by 8 coordinates, on 16 different banks.
struct Coordinates {
    double a[CHUNK][TILE_ROWS + 2];
    double b[CHUNK][TILE_COLUMNS + 2];
};

// Squared distances in units of the shared and of the task lengthscales.
struct Distances {
    double shared[ROWS_EACH][COLUMNS_EACH];
    double task[ROWS_EACH][COLUMNS_EACH];
};

// A correlation and its derivative by the squared distance.
struct Correlation {
    double value;
    double slope;
};

__device__ __forceinline__ Correlation correlation(Kernel kernel, double r2) {
    // Every kernel has underflowed to zero by here; an infinite distance would give infinity times zero.
    r2 = r2 < 1e6 ? r2 : 1e6;
    if (kernel == RBF) {
        const double decay = exp(-0.5 * r2);
        return {decay, -0.5 * decay};
    }
    const double s = sqrt((kernel == MATERN52 ? 5 : 3) * r2);
    const double decay = exp(-s);
    if (kernel == MATERN52) {
        return {(1 + s * (1 + s * (1.0 / 3))) * decay, -5.0 / 6 * (1 + s) * decay};
    }
    return {(1 + s) * decay, -1.5 * decay};
}

// Returns at most `count` points from `first` on.
__device__ __forceinline__ Points slice(const Covariance& k, const Points& points, Index first, Index count) {
    return {points.coordinates + first * k.dimension, points.tasks + first, smaller(count, points.count - first)};
}

// Calls visit(r, c, i, j) for each entry (i, j) of this thread that lies within a and b. Unrolling makes r and c
// constants, which keeps the arrays that they index in registers.
template <typename Visit>
__device__ __forceinline__ void for_each_owned(const Points& a, const Points& b, Visit visit) {
#pragma unroll
    for (int c = 0; c < COLUMNS_EACH; c++) {
#pragma unroll
        for (int r = 0; r < ROWS_EACH; r++) {
            const int i = lane() + r * LANES;
            const int j = warp() + c * WARPS;
            if (i < a.count && j < b.count) {
                visit(r, c, i, j);
            }
        }
    }
}

// Loads the chunk of coordinates that starts at `first`. Adjacent threads read adjacent addresses.
template <int WIDTH>
__device__ __forceinline__ void load(const Covariance& k, const Points& p, Index first, double (&to)[CHUNK][WIDTH]) {
    const int c = thread_in_block() % CHUNK;
    if (first + c < k.dimension) {
        for (int i = thread_in_block() / CHUNK; i < WIDTH - 2; i += THREADS / CHUNK) {
            to[c][i] = i < p.count ? p.coordinates[i * k.dimension + first + c] : 0.0;
        }
    }
}

// The whole block must call this. It leaves the last chunk in `tile`, which other threads may still be reading.
__device__ __forceinline__ Distances distances(
    const Covariance& k, const Points& a, const Points& b, Coordinates& tile) {
    Distances r2 = {};
    for (Index first = 0; first < k.dimension; first += CHUNK) {
        if (first > 0) {
            __syncthreads();
        }
        load(k, a, first, tile.a);
        load(k, b, first, tile.b);
        __syncthreads();
        const int width = lane() < a.count && warp() < b.count ? smaller(CHUNK, k.dimension - first) : 0;
        for (int d = 0; d < width; d++) {
            const double shared_unit = k.inverse_lengthscales[first + d];
            const double task_unit = k.inverse_task_lengthscales[first + d];
#pragma unroll
            for (int c = 0; c < COLUMNS_EACH; c++) {
#pragma unroll
                for (int r = 0; r < ROWS_EACH; r++) {
                    // Subtracting before scaling keeps close points accurate far from the origin.
                    const double difference = tile.a[d][lane() + r * LANES] - tile.b[d][warp() + c * WARPS];
                    r2.shared[r][c] += (difference * shared_unit) * (difference * shared_unit);
                    r2.task[r][c] += (difference * task_unit) * (difference * task_unit);
                }
            }
        }
    }
    return r2;
}
