#include "tests/host/modules.h"

#include <clap/ext/gui.h>

#include "core/system/windows/win32.h"

namespace wavematch::test {

void* symbolOfModule(const Path& withinBuild, const char* name) {
  const Path path = (pathOfModule(nullptr).parent_path().parent_path() / withinBuild).make_preferred();
  HMODULE module = ::LoadLibraryW(path.c_str());
  void* symbol = module != nullptr ? reinterpret_cast<void*>(::GetProcAddress(module, name)) : nullptr;
  if (symbol == nullptr) {
    throw FileError(path, errorUnless(false).message());
  }
  return symbol;
}

Path vst3ModuleInBundle() {
  return "Contents/x86_64-win/Wavematch.vst3";
}

const char* clapWindowApi() {
  return std::data(CLAP_WINDOW_API_WIN32);
}

}  // namespace wavematch::test
