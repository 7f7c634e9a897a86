package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.EngineMemoryException;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.cublasStatus;
import jcuda.jcusolver.cusolverStatus;
import jcuda.nvrtc.nvrtcResult;

/**
 * Turns each library's status into an exception that names the call. JCuda's own switch for that is process-wide. Any
 * want of device memory is an {@link EngineMemoryException}.
 */
final class Status {
    /**
     * cuBLAS and cuSOLVER load their kernels and take workspace as they go, and do not always say that this is what
     * failed. With less than this free, it is taken to be.
     */
    private static final long LIBRARY_BYTES = 32L << 20;

    private Status() {}

    static void driver(String call, int status) {
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            throw outOfMemory(call, CUresult.stringFor(status), freeBytes());
        }
        if (status != CUresult.CUDA_SUCCESS) {
            throw failure(call, CUresult.stringFor(status), status);
        }
    }

    static void nvrtc(String call, int status) {
        if (status != nvrtcResult.NVRTC_SUCCESS) {
            throw failure(call, nvrtcResult.stringFor(status), status);
        }
    }

    static void blas(String call, int status) {
        if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
            throw library(
                    call, cublasStatus.stringFor(status), status, status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED);
        }
    }

    static void solver(String call, int status) {
        if (status != cusolverStatus.CUSOLVER_STATUS_SUCCESS) {
            boolean allocation = status == cusolverStatus.CUSOLVER_STATUS_ALLOC_FAILED;
            throw library(call, cusolverStatus.stringFor(status), status, allocation);
        }
    }

    private static EngineException library(String call, String name, int status, boolean allocation) {
        long free = name.endsWith("INVALID_VALUE") || name.endsWith("NOT_INITIALIZED") ? -1 : freeBytes();
        return allocation || (free >= 0 && free < LIBRARY_BYTES)
                ? outOfMemory(call, name, free)
                : failure(call, name, status);
    }

    private static EngineException outOfMemory(String call, String name, long free) {
        return new EngineMemoryException(call + " on the GPU (" + name + ")", 0, Math.max(0, free));
    }

    /** Returns −1 if the driver cannot tell, as when there is no context yet. */
    private static long freeBytes() {
        long[] free = new long[1];
        return JCudaDriver.cuMemGetInfo(free, new long[1]) == CUresult.CUDA_SUCCESS ? free[0] : -1;
    }

    private static EngineException failure(String call, String name, int status) {
        return new EngineException(call + " failed with " + name + " (" + status + ")");
    }
}
