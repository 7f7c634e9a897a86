// NVRTC 12.6, played by g++: the source becomes a shared library, and the "machine code" or "PTX" is its path.
#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <regex>
#include <sstream>

#include "emulator.h"

namespace {

namespace fs = std::filesystem;

// nvrtcResult.
enum Result : int { SUCCESS = 0, INVALID_OPTION = 5, COMPILATION = 6, INTERNAL_ERROR = 11 };

constexpr int ARCHITECTURES[] = {50, 52, 53, 60, 61, 62, 70, 72, 75, 80, 86, 87, 89, 90};

constexpr const char* FLAGS =
    "-std=c++17 -O3 -march=native -fno-math-errno -fPIC -fno-plt -fno-exceptions -fvisibility=hidden -fno-gnu-unique"
    " -DEMULATOR_KERNELS -include ../../device.h -fsanitize=thread --param tsan-instrument-func-entry-exit=0"
    // The checks must see the source's own accesses: none moved to a caller, turned into memset, or invented.
    " -fno-ipa-sra -fno-tree-loop-distribute-patterns -fno-allow-store-data-races";

struct Program {
    std::string source;
    std::map<std::string, std::string> headers;
    std::string log, image;
    bool has_cubin = false;
};

fs::path home() {
    Dl_info library;
    dladdr(reinterpret_cast<void*>(home), &library);
    return fs::absolute(library.dli_fname).parent_path();
}

std::string for_shell(const fs::path& path) {
    return "'" + std::regex_replace(path.string(), std::regex("'"), "'\\''") + "'";
}

// Returns an EMULATOR_ENTRY line for each kernel of a text and of the headers that it includes.
std::string entries(const Program& program, const std::string& text) {
    static const std::regex pattern(
        R"re(#include "(.+)"|__global__ void\s+(?:__launch_bounds__\((\w+).*?\)\s+)?(\w+)\()re");
    std::string lines;
    for (std::sregex_iterator match(text.begin(), text.end(), pattern), end; match != end; ++match) {
        if (const auto header = program.headers.find(match->str(1)); header != program.headers.end()) {
            lines += entries(program, header->second);
        } else if (match->length(3) > 0) {
            lines += "EMULATOR_ENTRY(" + match->str(3) + ", " + (match->length(2) > 0 ? match->str(2) : "1024") + ")\n";
        }
    }
    return lines;
}

// Compiles in a folder of this process and renames the result, so that processes can share the cache.
bool build(Program& program, const fs::path& library) {
    const fs::path work = library.string() + "." + std::to_string(getpid());
    fs::create_directories(work);
    for (const auto& [name, text] : program.headers) {
        std::ofstream(work / name) << text;
    }
    std::ofstream(work / "main.cpp") << program.source << "\n" << entries(program, program.source);
    const std::string command = "cd " + for_shell(work) + " && (g++ " + FLAGS + " -c main.cpp" +
                                " && g++ -shared -o module.so main.o ../../libcuda.so.1) > log 2>&1";
    const bool built = std::system(command.c_str()) == 0;
    std::ostringstream log;
    log << std::ifstream(work / "log").rdbuf();
    program.log = log.str();
    if (built) {
        fs::rename(work / "module.so", library);
    }
    fs::remove_all(work);
    return built;
}

Result compile(Program& program, int count, const char* const* options) {
    std::smatch target;
    std::string architecture;
    for (int i = 0; i < count; i++) {
        if (std::strcmp(options[i], "--std=c++17") != 0) {
            architecture += options[i];
        }
    }
    if (!std::regex_match(architecture, target, std::regex("--gpu-architecture=(sm|compute)_(\\d{2})")) ||
        std::count(std::begin(ARCHITECTURES), std::end(ARCHITECTURES), std::stoi(target[2])) == 0) {
        program.log = "not emulated: " + architecture;
        return INVALID_OPTION;
    }
    std::string everything = program.source;
    for (const auto& [name, text] : program.headers) {
        everything += name + text;
    }
    const fs::path library = home() / "modules" / (std::to_string(std::hash<std::string>()(everything)) + ".so");
    if (!fs::exists(library) && !build(program, library)) {
        return COMPILATION;
    }
    program.image = target.str(1) + " " + target.str(2) + " " + library.string();
    program.has_cubin = target[1] == "sm";
    return SUCCESS;
}

Result measure(const std::string& text, size_t* size) {
    *size = text.size() + 1;
    return SUCCESS;
}

Result deliver(const std::string& text, char* out) {
    std::memcpy(out, text.c_str(), text.size() + 1);
    return SUCCESS;
}

}  // namespace

extern "C" {

// Images name files of this build, so each build has a version of its own, which no real NVRTC shares a cache with.
Result nvrtcVersion(int* major, int* minor) {
    *major = 12;
    *minor = 1000 + std::hash<std::string>()(home().string()) % 1000000000;
    return SUCCESS;
}

Result nvrtcGetNumSupportedArchs(int* count) {
    *count = std::size(ARCHITECTURES);
    return SUCCESS;
}

Result nvrtcGetSupportedArchs(int* architectures) {
    std::copy(std::begin(ARCHITECTURES), std::end(ARCHITECTURES), architectures);
    return SUCCESS;
}

Result nvrtcCreateProgram(Program** program, const char* source, const char*, int count, const char* const* headers,
                          const char* const* names) {
    *program = new Program;
    (*program)->source = source;
    for (int i = 0; i < count; i++) {
        (*program)->headers[names[i]] = headers[i];
    }
    return SUCCESS;
}

Result nvrtcDestroyProgram(Program** program) {
    delete *program;
    *program = nullptr;
    return SUCCESS;
}

Result nvrtcCompileProgram(Program* program, int count, const char* const* options) {
    static std::mutex one_at_a_time;
    const std::lock_guard<std::mutex> guard(one_at_a_time);
    {
        const std::lock_guard<std::mutex> counting(emulator::lock);
        emulator::controls().compiles++;
    }
    try {
        return compile(*program, count, options);
    } catch (const fs::filesystem_error& error) {
        program->log = error.what();
        return INTERNAL_ERROR;
    }
}

Result nvrtcGetProgramLogSize(Program* program, size_t* size) { return measure(program->log, size); }
Result nvrtcGetProgramLog(Program* program, char* log) { return deliver(program->log, log); }
Result nvrtcGetPTXSize(Program* program, size_t* size) { return measure(program->image, size); }
Result nvrtcGetPTX(Program* program, char* ptx) { return deliver(program->image, ptx); }

// As in NVRTC, a virtual architecture gives no machine code.
Result nvrtcGetCUBINSize(Program* program, size_t* size) {
    *size = program->has_cubin ? program->image.size() + 1 : 0;
    return SUCCESS;
}

Result nvrtcGetCUBIN(Program* program, char* cubin) {
    return program->has_cubin ? deliver(program->image, cubin) : SUCCESS;
}

}  // extern "C"
