#include "module.h"

#include <dlfcn.h>
#include <elf.h>
#include <link.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <iterator>
#include <sstream>

namespace emulator {
namespace {

// Reads the library's symbol table. Its zero-initialized objects with C++ names are the __shared__ variables.
void find_variables(const std::string& path, uintptr_t base, Module& module) {
    std::ifstream in(path, std::ios::binary);
    const std::vector<char> file(std::istreambuf_iterator<char>(in), {});
    const auto* header = reinterpret_cast<const Elf64_Ehdr*>(file.data());
    const auto* sections = reinterpret_cast<const Elf64_Shdr*>(file.data() + header->e_shoff);
    const auto* last = sections + header->e_shnum;
    const auto named = [&](const char* name) {
        const char* names = file.data() + sections[header->e_shstrndx].sh_offset;
        return std::find_if(sections, last, [&](const Elf64_Shdr& s) { return !std::strcmp(names + s.sh_name, name); });
    };
    if (const Elf64_Shdr* constants = named(".rodata"); constants != last) {
        module.constants = base + constants->sh_addr;
        module.constant_bytes = constants->sh_size;
    }
    const Elf64_Shdr* zeroed = named(".bss");
    const Elf64_Shdr* table = named(".symtab");
    module.shared = base + zeroed->sh_addr;
    module.cells.resize(zeroed->sh_size / CELL + 1);
    const auto* symbols = reinterpret_cast<const Elf64_Sym*>(file.data() + table->sh_offset);
    for (size_t s = 0; s < table->sh_size / sizeof *symbols; s++) {
        const char* name = file.data() + sections[table->sh_link].sh_offset + symbols[s].st_name;
        if (symbols[s].st_shndx == zeroed - sections && std::strncmp(name, "_Z", 2) == 0) {
            for (size_t offset = 0; offset < symbols[s].st_size; offset += CELL) {
                module.cells[(symbols[s].st_value - zeroed->sh_addr + offset) / CELL].declared = true;
            }
        }
    }
}

}  // namespace

Module load(const char* image) {
    std::istringstream text(image);
    std::string kind;
    std::string path;
    int architecture = 0;
    if (!(text >> kind >> architecture >> std::ws && std::getline(text, path))) {
        reject(INVALID_IMAGE, "not an image from the emulated NVRTC");
    }
    // Machine code runs within its major version; PTX on anything as new.
    const int device = current().architecture;
    if (architecture > device || (kind == "sm" && architecture / 10 != device / 10)) {
        reject(NO_BINARY_FOR_GPU, kind + "_" + std::to_string(architecture) + " does not run on this device");
    }
    void* library = dlopen(path.c_str(), RTLD_NOW);
    link_map* mapping = nullptr;
    if (library == nullptr || dlinfo(library, RTLD_DI_LINKMAP, &mapping) != 0) {
        // No misuse: an image from the kernel cache outlives the library that it names.
        throw INVALID_IMAGE;
    }
    Module module;
    module.library = std::shared_ptr<void>(library, dlclose);
    find_variables(path, mapping->l_addr, module);
    return module;
}

}  // namespace emulator
