#include "app/plugin/system.h"

#include <map>
#include <mutex>

#include "app/plugin/windows/known_folders.h"
#include "core/system/disk.h"
#include "core/system/threads.h"

namespace wavematch::plugin {
namespace {

constexpr const char* kEditorName = "wavematch.exe";
constexpr const wchar_t* kEditorsKey =
    LR"(Software\Microsoft\Windows\CurrentVersion\App Paths\wavematch.exe)";
constexpr int kNiceOfMatching = 10;
constexpr int kDeepestBelowEditor = 5;  // As in plug-ins/Wavematch.vst3/Contents/x86_64-win.

/// It stays loaded from then on, as on Linux: a window's class and a thread's storage point into it.
HMODULE pinnedModule() {
  HMODULE module = nullptr;
  ::GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, kEditorsKey,
                       &module);
  return module;
}

// NOLINTNEXTLINE(misc-misplaced-const): the handle is what stays.
const HMODULE kOwnModule = pinnedModule();

std::vector<Path> placesOfEditor() {
  std::vector<Path> places;
  Path folder = pathOfModule(kOwnModule);
  for (int level = 0; level < kDeepestBelowEditor; ++level) {
    folder = folder.parent_path();
    // Any user may put a file at the top of a drive.
    if (folder.has_relative_path()) {
      places.insert(places.end(), {folder / kEditorName, folder / "bin" / kEditorName});
    }
  }
  for (HKEY root : {HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE}) {
    places.emplace_back(textInRegistry(root, kEditorsKey, nullptr));
  }
  return places;
}

class MessageTimer : public SystemTimer {
 public:
  MessageTimer(std::uint32_t milliseconds, std::function<void()> tick)
      : id_(::SetTimer(nullptr, 0, milliseconds, onTimer)) {
    const std::scoped_lock lock(mutex);
    ticks[id_] = std::move(tick);
  }
  ~MessageTimer() override {
    ::KillTimer(nullptr, id_);
    const std::scoped_lock lock(mutex);
    ticks.erase(id_);
  }

 private:
  static void CALLBACK onTimer(HWND /*window*/, UINT /*message*/, UINT_PTR id, DWORD /*time*/) {
    std::unique_lock lock(mutex);
    // A last message may still be queued for one that has gone. The tick is copied, since it may end its
    // timer.
    if (const auto found = ticks.find(id); found != ticks.end()) {
      const std::function<void()> tick = found->second;
      lock.unlock();
      tick();
    }
  }

  static inline std::mutex mutex;
  static inline std::map<UINT_PTR, std::function<void()>> ticks;
  UINT_PTR id_;
};

}  // namespace

Path knownFolder(const KNOWNFOLDERID& id) {
  wchar_t* text = nullptr;
  Path folder = SUCCEEDED(::SHGetKnownFolderPath(id, KF_FLAG_DONT_VERIFY, nullptr, &text)) ? text : L"";
  ::CoTaskMemFree(text);
  return folder;
}

std::wstring textInRegistry(HKEY root, const wchar_t* key, const wchar_t* name) {
  DWORD bytes = 0;
  ::RegGetValueW(root, key, name, RRF_RT_REG_SZ, nullptr, nullptr, &bytes);
  std::vector<wchar_t> text(bytes / sizeof(wchar_t) + 1);
  return ::RegGetValueW(root, key, name, RRF_RT_REG_SZ, nullptr, text.data(), &bytes) == ERROR_SUCCESS
             ? text.data()
             : L"";
}

void yieldToHost() {
  lowerThreadPriority(kNiceOfMatching);
}

std::unique_ptr<SystemTimer> startSystemTimer(std::uint32_t milliseconds, const std::function<void()>& tick) {
  return std::make_unique<MessageTimer>(milliseconds, tick);
}

Path userDataFolder() {
  const Path data = knownFolder(FOLDERID_LocalAppData);
  return data.empty()
             ? throw FileError("AppData", "there is no such folder, so there is no place for the sound")
             : data / "wavematch";
}

Path findEditor() {
  if (Path named = valueInEnvironment(L"WAVEMATCH_EDITOR"); !named.empty()) {
    return named;
  }
  for (Path& editor : placesOfEditor()) {
    if (isAbsolute(editor) && isOrdinaryFile(editor)) {
      return std::move(editor);
    }
  }
  throw FileError(kEditorName, "the editor was not found. Install it, or set WAVEMATCH_EDITOR to its path");
}

void startDetached(const Path& program, const Path& file) {
  std::wstring line = quotedArgument(program.native()) + L' ' + quotedArgument(absolutePath(file).native());
  STARTUPINFOW start{};
  start.cb = sizeof start;
  PROCESS_INFORMATION started{};
  if (::CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, FALSE,
                       DETACHED_PROCESS | NORMAL_PRIORITY_CLASS, nullptr, nullptr, &start, &started) == 0) {
    throw FileError(program, "it cannot be started: " + errorUnless(false).message());
  }
  ::CloseHandle(started.hThread);
  ::CloseHandle(started.hProcess);
}

}  // namespace wavematch::plugin
