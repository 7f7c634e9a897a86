// The cuSOLVER calls that the engine makes. A failed factorization is a success whose info, on the device, is positive.
#include "dense.h"

using namespace emulator;

namespace {

constexpr const char* HANDLE = "cuSOLVER handle";
constexpr int LOWER = 0;

// cusolverStatus_t.
int translate(Status status) {
    switch (status) {
        case SUCCESS: return 0;
        case INVALID_CONTEXT: case INVALID_HANDLE: return 1;  // NOT_INITIALIZED
        case OUT_OF_MEMORY: return 2;                         // ALLOC_FAILED
        case INVALID_VALUE: return 3;                         // INVALID_VALUE
        default: return 6;                                    // EXECUTION_FAILED
    }
}

int solver(const char* name, void* handle, int fill, int n, int lda, const std::function<void()>& body) {
    return translate(call(name, Needs::CONTEXT, [&] {
        require_handle(handle, HANDLE);
        if (fill != LOWER || n < 1) {
            reject(INVALID_VALUE, "only the lower triangle of a matrix with rows is emulated");
        }
        if (int64_t{n} * lda > INT32_MAX) {
            reject(INVALID_VALUE, "the matrix is too large for the 32-bit interface");
        }
        body();
    }));
}

// Runs the checks now and again before the work, which is queued.
void launch(const std::function<void()>& checks, const std::function<void()>& work) {
    checks();
    controls().launches++;
    enqueue([=] {
        checks();
        work();
    });
}

// Arbitrary, but different for every size, so that a stale answer is caught.
int workspace(int n) { return 3 * n + 5; }

}  // namespace

extern "C" {

int cusolverDnCreate(void** handle) {
    return translate(call("cusolverDnCreate", Needs::CONTEXT, [&] { *handle = create_handle(HANDLE); }));
}

int cusolverDnDestroy(void* handle) {
    return translate(call("cusolverDnDestroy", Needs::CONTEXT_TO_FREE, [&] { destroy_handle(handle, HANDLE); }));
}

int cusolverDnDpotrf_bufferSize(void* handle, int fill, int n, double* a, int lda, int* length) {
    return solver("cusolverDnDpotrf_bufferSize", handle, fill, n, lda, [&] {
        argument("A", a, n, n, lda);
        *length = workspace(n);
    });
}

int cusolverDnDpotrf(void* handle, int fill, int n, double* a, int lda, double* work, int length, int* info) {
    return solver("cusolverDnDpotrf", handle, fill, n, lda, [&] {
        if (length < workspace(n)) {
            reject(INVALID_VALUE, "the workspace is too small");
        }
        const Dense matrix = argument("A", a, n, n, lda);
        const auto checks = [=] {
            argument("A", a, n, n, lda);
            require_range(work, length * sizeof *work, "the workspace");
            require_range(info, sizeof *info, "devInfo");
        };
        launch(checks, [=] {
            poison(work, length * sizeof *work);
            *info = cholesky(matrix);
        });
    });
}

int cusolverDnDpotrfBatched(void* handle, int fill, int n, double** a, int lda, int* infos, int count) {
    return solver("cusolverDnDpotrfBatched", handle, fill, n, lda, [&] {
        const auto checks = [=] {
            addresses("A", a, count);
            require_range(infos, count * sizeof *infos, "infoArray");
        };
        launch(checks, [=] {
            for (int m = 0; m < count; m++) {
                const Dense matrix = argument("A", a[m], n, n, lda);
                infos[m] = cholesky(matrix);
                // The real routine uses the other triangle as its workspace.
                for (int j = 1; j < n; j++) {
                    poison(&matrix(0, j), j * sizeof(double));
                }
            }
        });
    });
}

}  // extern "C"
