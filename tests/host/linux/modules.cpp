#include "tests/host/modules.h"

#include <clap/ext/gui.h>
#include <dlfcn.h>
#include <sys/utsname.h>

namespace wavematch::test {

void* symbolOfModule(const Path& withinBuild, const char* name) {
  const Path build = std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
  void* module = ::dlopen((build / withinBuild).c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = module != nullptr ? ::dlsym(module, name) : nullptr;
  if (symbol == nullptr) {
    throw std::runtime_error(::dlerror());
  }
  return symbol;
}

Path vst3ModuleInBundle() {
  utsname system{};
  ::uname(&system);
  return Path("Contents") / (std::string(std::data(system.machine)) + "-linux") / "Wavematch.so";
}

const char* clapWindowApi() {
  return std::data(CLAP_WINDOW_API_X11);
}

}  // namespace wavematch::test
