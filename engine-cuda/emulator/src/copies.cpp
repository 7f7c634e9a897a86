// The driver's pinned memory, copies and fills.
#include <cstdlib>
#include <cstring>

#include "emulator.h"

using namespace emulator;

namespace {

// The driver reports a bad range in a copy as an invalid value, and the context survives.
void require_device_range(const void* device, size_t bytes) {
    try {
        require_range(device, bytes, "the device range");
    } catch (Status) {
        throw INVALID_VALUE;
    }
}

void require_pinned(const void* host, size_t bytes) {
    char* start = const_cast<char*>(static_cast<const char*>(host));
    auto entry = current().pinned.upper_bound(start);
    if (entry == current().pinned.begin() || (--entry, start + bytes > entry->first + entry->second)) {
        reject(INVALID_VALUE, "the host range is not in live pinned memory");
    }
}

Status copy_now(const char* name, void* to, const void* from, const void* device, size_t bytes) {
    return call(name, Needs::CONTEXT, [&] {
        require_device_range(device, bytes);
        wait_for_stream();
        std::memcpy(to, from, bytes);
        controls().transferred += bytes;
    });
}

// One side of a CUDA_MEMCPY2D.
struct Side {
    size_t x, y;
    enum : int { HOST = 1, DEVICE = 2 } memory;
    char *host, *device;
    void* array;
    size_t pitch;
};

struct Pitched {
    Side from, to;
    size_t width, height;
};

Side on_host(const void* start, size_t pitch) {
    return {0, 0, Side::HOST, const_cast<char*>(static_cast<const char*>(start)), nullptr, nullptr, pitch};
}

Side on_device(const void* start, size_t pitch) {
    return {0, 0, Side::DEVICE, nullptr, const_cast<char*>(static_cast<const char*>(start)), nullptr, pitch};
}

char* checked_start(const Side& side, const Pitched& copy) {
    if (side.x != 0 || side.y != 0 || (side.memory != Side::HOST && side.memory != Side::DEVICE)) {
        reject(INVALID_VALUE, "offsets and arrays are not emulated");
    }
    if (side.pitch < copy.width || (copy.height > 1 && side.pitch > INT32_MAX)) {
        reject(INVALID_VALUE, "the pitch is out of range");
    }
    char* start = side.memory == Side::HOST ? side.host : side.device;
    (side.memory == Side::HOST ? require_pinned : require_device_range)(
        start, (copy.height - 1) * side.pitch + copy.width);
    return start;
}

// Neither side is touched until the copy runs, so a host that reads or reuses its buffer early gets wrong numbers.
Status copy_later(const char* name, const Pitched& copy, const void* stream) {
    return call(name, Needs::CONTEXT, [&] {
        require_default(stream);
        checked_start(copy.from, copy);
        checked_start(copy.to, copy);
        enqueue([copy] {
            const char* from = checked_start(copy.from, copy);
            char* to = checked_start(copy.to, copy);
            for (size_t y = 0; y < copy.height; y++) {
                std::memcpy(to + y * copy.to.pitch, from + y * copy.from.pitch, copy.width);
            }
        });
        controls().transferred += copy.width * copy.height;
    });
}

}  // namespace

extern "C" {

Status cuMemHostAlloc(void** host, size_t bytes, unsigned flags) {
    return call("cuMemHostAlloc", Needs::CONTEXT, [&] {
        if (bytes == 0 || flags != 0) {
            reject(INVALID_VALUE, "zero bytes, or flags, which are not emulated");
        }
        if ((*host = std::malloc(bytes)) == nullptr) {
            throw OUT_OF_MEMORY;
        }
        poison(*host, bytes);
        current().pinned[static_cast<char*>(*host)] = bytes;
    });
}

Status cuMemFreeHost(void* host) {
    return call("cuMemFreeHost", Needs::CONTEXT_TO_FREE, [&] {
        if (current().pinned.erase(static_cast<char*>(host)) == 0) {
            reject(INVALID_VALUE, "not the start of live pinned memory");
        }
        std::free(host);
    });
}

Status cuMemcpyHtoD_v2(void* device, const void* host, size_t bytes) {
    return copy_now("cuMemcpyHtoD", device, host, device, bytes);
}

Status cuMemcpyDtoH_v2(void* host, const void* device, size_t bytes) {
    return copy_now("cuMemcpyDtoH", host, device, device, bytes);
}

Status cuMemcpyHtoDAsync_v2(void* device, const void* host, size_t bytes, void* stream) {
    return copy_later("cuMemcpyHtoDAsync", {on_host(host, bytes), on_device(device, bytes), bytes, 1}, stream);
}

Status cuMemcpyDtoHAsync_v2(void* host, const void* device, size_t bytes, void* stream) {
    return copy_later("cuMemcpyDtoHAsync", {on_device(device, bytes), on_host(host, bytes), bytes, 1}, stream);
}

Status cuMemcpy2DAsync_v2(const Pitched* copy, void* stream) { return copy_later("cuMemcpy2DAsync", *copy, stream); }

Status cuMemsetD8_v2(void* device, unsigned char value, size_t bytes) {
    return call("cuMemsetD8", Needs::CONTEXT, [&] {
        require_device_range(device, bytes);
        controls().launches++;
        enqueue([=] {
            require_device_range(device, bytes);
            std::memset(device, value, bytes);
        });
    });
}

}  // extern "C"
