// The calls of the CUDA driver API that the engine makes. Queued work is done as late as CUDA allows: when
// the host waits for it. Freeing and unloading do not wait.
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "module.h"

using namespace emulator;

namespace {

constexpr int COMPUTE_CAPABILITY_MAJOR = 75;
constexpr int COMPUTE_CAPABILITY_MINOR = 76;

bool initialized;
auto& modules = *new std::map<void*, Module>;
// The module of each function that has been handed out.
auto& functions = *new std::map<const Function*, void*>;

void require_initialized() {
    if (!initialized) {
        reject(NOT_INITIALIZED, "cuInit has not been called");
    }
}

Context& context_of(int device) {
    require_initialized();
    if (device < 0 || device >= DEVICES) {
        reject(INVALID_DEVICE, "no such device");
    }
    return contexts[device];
}

const Function& live_function(const Function* function) {
    const auto module = functions.find(function);
    require_handle(module == functions.end() ? nullptr : module->second, "module");
    return *function;
}

}  // namespace

extern "C" {

Status cuInit(unsigned flags) {
    return call("cuInit", Needs::NOTHING, [&] {
        if (flags != 0) {
            reject(INVALID_VALUE, "the flags must be zero");
        }
        initialized = true;
    });
}

Status cuDriverGetVersion(int* version) {
    return call("cuDriverGetVersion", Needs::NOTHING, [&] { *version = 12060; });
}

Status cuDeviceGetCount(int* count) {
    return call("cuDeviceGetCount", Needs::NOTHING, [&] {
        require_initialized();
        *count = DEVICES;
    });
}

Status cuDeviceGet(int* device, int ordinal) {
    return call("cuDeviceGet", Needs::NOTHING, [&] { *device = &context_of(ordinal) - contexts; });
}

Status cuDeviceGetName(char* name, int length, int device) {
    return call("cuDeviceGetName", Needs::NOTHING, [&] {
        context_of(device);
        std::snprintf(name, length, "Preheat host emulator (not a GPU)");
    });
}

Status cuDeviceGetAttribute(int* value, int attribute, int device) {
    return call("cuDeviceGetAttribute", Needs::NOTHING, [&] {
        if (attribute != COMPUTE_CAPABILITY_MAJOR && attribute != COMPUTE_CAPABILITY_MINOR) {
            reject(INVALID_VALUE, "attribute " + std::to_string(attribute) + " is not emulated");
        }
        const int architecture = context_of(device).architecture;
        *value = attribute == COMPUTE_CAPABILITY_MAJOR ? architecture / 10 : architecture % 10;
    });
}

// As on a device, this does not make the context current.
Status cuDevicePrimaryCtxRetain(Context** context, int device) {
    return call("cuDevicePrimaryCtxRetain", Needs::NOTHING, [&] {
        *context = &context_of(device);
        (*context)->retained++;
    });
}

Status cuDevicePrimaryCtxRelease_v2(int device) {
    return call("cuDevicePrimaryCtxRelease", Needs::NOTHING, [&] {
        Context& context = context_of(device);
        if (context.retained == 0) {
            reject(INVALID_CONTEXT, "the context is not retained");
        }
        if (--context.retained == 0) {
            destroy(context);
        }
    });
}

Status cuCtxPushCurrent_v2(Context* context) {
    return call("cuCtxPushCurrent", Needs::NOTHING, [&] {
        if (context < contexts || context >= contexts + DEVICES || context->retained == 0) {
            reject(INVALID_CONTEXT, "not a live context");
        }
        context_stack.push_back(context);
    });
}

Status cuCtxPopCurrent_v2(Context** context) {
    return call("cuCtxPopCurrent", Needs::NOTHING, [&] {
        *context = &current();
        context_stack.pop_back();
    });
}

Status cuCtxSynchronize() {
    return call("cuCtxSynchronize", Needs::CONTEXT_TO_FREE, wait_for_stream);
}

Status cuStreamSynchronize(void* stream) {
    return call("cuStreamSynchronize", Needs::CONTEXT, [&] {
        require_default(stream);
        wait_for_stream();
    });
}

Status cuMemGetInfo_v2(size_t* free, size_t* total) {
    return call("cuMemGetInfo", Needs::CONTEXT, [&] {
        *total = controls().capacity;
        *free = *total - std::min(*total, current().allocated);
    });
}

Status cuMemAlloc_v2(uintptr_t* address, size_t bytes) {
    return call("cuMemAlloc", Needs::CONTEXT, [&] { *address = allocate(bytes); });
}

Status cuMemFree_v2(uintptr_t address) {
    return call("cuMemFree", Needs::CONTEXT_TO_FREE, [&] { release(address); });
}

Status cuModuleLoadData(void** module, const char* image) {
    return call("cuModuleLoadData", Needs::CONTEXT, [&] {
        Module loaded = load(image);
        *module = create_handle("module");
        modules[*module] = std::move(loaded);
    });
}

Status cuModuleUnload(void* module) {
    return call("cuModuleUnload", Needs::CONTEXT_TO_FREE, [&] {
        destroy_handle(module, "module");
        for (const auto& [name, function] : modules[module].functions) {
            functions.erase(&function);
        }
        modules.erase(module);
    });
}

Status cuModuleGetFunction(const Function** function, void* handle, const char* name) {
    return call("cuModuleGetFunction", Needs::CONTEXT, [&] {
        require_handle(handle, "module");
        Module& module = modules[handle];
        const void* entry = dlsym(module.library.get(), ("emulator_entry_" + std::string(name)).c_str());
        if (entry == nullptr) {
            throw NOT_FOUND;
        }
        *function = &(module.functions[name] = {name, static_cast<const Entry*>(entry), &module});
        functions[*function] = handle;
    });
}

Status cuLaunchKernel(const Function* function, unsigned grid_x, unsigned grid_y, unsigned grid_z, unsigned block_x,
                      unsigned block_y, unsigned block_z, unsigned shared_bytes, void* stream, void** parameters,
                      void** extra) {
    return call("cuLaunchKernel", Needs::CONTEXT, [&] {
        const Entry& entry = *live_function(function).entry;
        require_default(stream);
        if (shared_bytes != 0 || extra != nullptr) {
            reject(INVALID_VALUE, "dynamic shared memory and packed parameters are not emulated");
        }
        const Dimensions grid = {grid_x, grid_y, grid_z}, block = {block_x, block_y, block_z};
        require_legal_sizes(*function, grid, block);
        // The driver copies the parameters before it returns.
        std::vector<std::vector<uint64_t>> values;
        for (const size_t* bytes = entry.parameter_bytes; *bytes > 0; bytes++) {
            values.emplace_back((*bytes + 7) / 8);
            std::memcpy(values.back().data(), parameters[values.size() - 1], *bytes);
        }
        controls().launches++;
        enqueue([=]() mutable {
            std::vector<void*> addresses;
            for (auto& value : values) {
                addresses.push_back(value.data());
            }
            launch(live_function(function), grid, block, addresses.data());
        });
    });
}

}  // extern "C"
