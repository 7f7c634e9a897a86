// The cuBLAS calls that the engine makes, with the scalars on the host. Arguments are checked at the call, and again
// when the work runs.
#include <algorithm>

#include "dense.h"

using namespace emulator;

namespace {

constexpr const char* HANDLE = "cuBLAS handle";
constexpr int OP_N = 0, OP_T = 1;
constexpr int LOWER = 0, NON_UNIT = 0;
constexpr int LEFT = 0, RIGHT = 1;

// cublasStatus_t.
int translate(Status status) {
    switch (status) {
        case SUCCESS: return 0;
        case INVALID_CONTEXT: case INVALID_HANDLE: return 1;  // NOT_INITIALIZED
        case OUT_OF_MEMORY: return 3;                         // ALLOC_FAILED
        case INVALID_VALUE: return 7;                         // INVALID_VALUE
        default: return 13;                                   // EXECUTION_FAILED
    }
}

// The body must compute nothing when it is told that it is not yet running.
int blas(const char* name, void* handle, const std::function<void(bool running)>& body) {
    return translate(call(name, Needs::CONTEXT, [&] {
        require_handle(handle, HANDLE);
        body(false);
        controls().launches++;
        enqueue([body] { body(true); });
    }));
}

void require(bool condition, const char* otherwise) {
    if (!condition) {
        reject(INVALID_VALUE, otherwise);
    }
}

// Returns op(A), which has the given shape.
Dense operand(const char* name, int op, const double* data, Index rows, Index columns, Index leading) {
    require(op == OP_N || op == OP_T, "unknown operation");
    return op == OP_N ? argument(name, data, rows, columns, leading)
                      : argument(name, data, columns, rows, leading).transposed();
}

void gemm(bool running, int op_a, int op_b, Index m, Index n, Index k, double alpha, const double* a, Index lda,
          const double* b, Index ldb, double beta, double* c, Index ldc) {
    require(beta == 0 || beta == 1, "only beta = 0 and 1 are emulated");
    const Dense sum = argument("C", c, m, n, ldc);
    const Dense left = operand("A", op_a, a, m, k, lda), right = operand("B", op_b, b, k, n, ldb);
    if (running) {
        for (Index j = 0; j < n && beta == 0; j++) {
            std::fill_n(&sum(0, j), m, 0.0);
        }
        add_product(sum, alpha * (1 + controls().skew), left, right);
    }
}

void trsm(bool running, int side, int fill, int op, int diagonal, Index m, Index n, double alpha, const double* a,
          Index lda, double* b, Index ldb) {
    require(side == LEFT || side == RIGHT, "unknown side");
    require(op == OP_N || op == OP_T, "unknown operation");
    require(fill == LOWER && diagonal == NON_UNIT && alpha == 1, "only lower, non-unit and alpha = 1 are emulated");
    const Dense l = argument("A", a, side == LEFT ? m : n, side == LEFT ? m : n, lda);
    const Dense stored = argument("B", b, m, n, ldb);
    if (!running) {
        return;
    }
    // X op(L) = B is op(L)^T X^T = B^T, and an upper triangle read backwards is a lower one.
    const Dense x = side == LEFT ? stored : stored.transposed();
    if ((op == OP_N) == (side == LEFT)) {
        solve_lower(l, x);
    } else {
        solve_lower(l.transposed().reversed(), x.upside_down());
    }
}

}  // namespace

extern "C" {

int cublasCreate_v2(void** handle) {
    return translate(call("cublasCreate", Needs::CONTEXT, [&] { *handle = create_handle(HANDLE); }));
}

int cublasDestroy_v2(void* handle) {
    return translate(call("cublasDestroy", Needs::CONTEXT_TO_FREE, [&] { destroy_handle(handle, HANDLE); }));
}

int cublasDgemm_v2_64(void* handle, int op_a, int op_b, Index m, Index n, Index k, const double* alpha, const double* a,
                      Index lda, const double* b, Index ldb, const double* beta, double* c, Index ldc) {
    return blas("cublasDgemm", handle, [=, alpha = *alpha, beta = *beta](bool running) {
        gemm(running, op_a, op_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
    });
}

int cublasDgemmBatched_64(void* handle, int op_a, int op_b, Index m, Index n, Index k, const double* alpha,
                          const double* const* a, Index lda, const double* const* b, Index ldb, const double* beta,
                          double* const* c, Index ldc, Index count) {
    return blas("cublasDgemmBatched", handle, [=, alpha = *alpha, beta = *beta](bool running) {
        const auto as = addresses("A", a, count), bs = addresses("B", b, count), cs = addresses("C", c, count);
        for (Index i = 0; i < count && running; i++) {
            gemm(running, op_a, op_b, m, n, k, alpha, as[i], lda, bs[i], ldb, beta, cs[i], ldc);
        }
    });
}

int cublasDsyrk_v2_64(void* handle, int fill, int op, Index n, Index k, const double* alpha, const double* a, Index lda,
                      const double* beta, double* c, Index ldc) {
    return blas("cublasDsyrk", handle, [=, alpha = *alpha, beta = *beta](bool running) {
        require(fill == LOWER && beta == 1, "only lower and beta = 1 are emulated");
        const Dense sum = argument("C", c, n, n, ldc), factor = operand("A", op, a, n, k, lda);
        if (running) {
            add_gram(sum, alpha, factor);
        }
    });
}

int cublasDtrsm_v2_64(void* handle, int side, int fill, int op, int diagonal, Index m, Index n, const double* alpha,
                      const double* a, Index lda, double* b, Index ldb) {
    return blas("cublasDtrsm", handle, [=, alpha = *alpha](bool running) {
        trsm(running, side, fill, op, diagonal, m, n, alpha, a, lda, b, ldb);
    });
}

int cublasDtrsmBatched_64(void* handle, int side, int fill, int op, int diagonal, Index m, Index n, const double* alpha,
                          const double* const* a, Index lda, double* const* b, Index ldb, Index count) {
    return blas("cublasDtrsmBatched", handle, [=, alpha = *alpha](bool running) {
        const auto as = addresses("A", a, count), bs = addresses("B", b, count);
        for (Index i = 0; i < count && running; i++) {
            trsm(running, side, fill, op, diagonal, m, n, alpha, as[i], lda, bs[i], ldb);
        }
    });
}

}  // extern "C"
