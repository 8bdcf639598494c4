#include <dlfcn.h>
#include <fcntl.h>

#include <sched.h>
#include <spawn.h>

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <sstream>
#include <thread>

#include "app/plugin/system.h"

#include "app/plugin/linux/named_folders.h"
#include "core/system/threads.h"

namespace wavematch::plugin {
namespace {

constexpr const char* kEditorName = "wavematch";
constexpr int kNiceOfMatching = 10;
constexpr int kDeepestBelowPrefix = 6;  // As in lib/vst3/Wavematch.vst3/Contents/x86_64-linux.

Path pathInEnvironment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::vector<Path> foldersOfPrograms() {
  std::vector<Path> folders;
  if (Dl_info own{}; ::dladdr(reinterpret_cast<const void*>(&findEditor), &own) != 0) {
    std::error_code lost;
    Path folder = std::filesystem::canonical(own.dli_fname, lost);
    for (int level = 0; !lost && level < kDeepestBelowPrefix; ++level) {
      folder = folder.parent_path();
      folders.push_back(folder / "bin");
    }
  }
  std::istringstream searched(pathInEnvironment("PATH"));
  for (std::string folder; std::getline(searched, folder, ':');) {
    folders.emplace_back(folder);
  }
  return folders;
}

}  // namespace

void yieldToHost() {
  const sched_param none{};
  ::sched_setscheduler(0, SCHED_OTHER, &none);
  lowerThreadPriority(kNiceOfMatching);
}

std::unique_ptr<SystemTimer> startSystemTimer(std::uint32_t /*milliseconds*/,
                                              const std::function<void()>& /*tick*/) {
  return nullptr;
}

Path folderNamedBy(const char* variable, const Path& otherwise) {
  const Path named = pathInEnvironment(variable);
  return named.is_absolute() ? named : otherwise;
}

Path userDataFolder() {
  if (const Path data = folderNamedBy("XDG_DATA_HOME", {}); !data.empty()) {
    return data / "wavematch";
  }
  if (const Path home = folderNamedBy("HOME", {}); !home.empty()) {
    return home / ".local/share/wavematch";
  }
  throw FileError("HOME", "it is not set, so there is no place for the sound");
}

Path findEditor() {
  if (Path named = pathInEnvironment("WAVEMATCH_EDITOR"); !named.empty()) {
    return named;
  }
  for (const Path& folder : foldersOfPrograms()) {
    std::error_code missing;
    if (Path editor = folder / kEditorName; folder.is_absolute() && ::access(editor.c_str(), X_OK) == 0 &&
                                            std::filesystem::is_regular_file(editor, missing)) {
      return editor;
    }
  }
  throw FileError(kEditorName, "the editor was not found. Install it, or set WAVEMATCH_EDITOR to its path");
}

void startDetached(const Path& program, const Path& file) {
  std::string first = program;
  std::string second = std::filesystem::absolute(file);
  const std::array<char*, 3> arguments{first.data(), second.data(), nullptr};

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  // The host's sound card must not stay open in it.
  ::posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  sigset_t signals;
  ::sigemptyset(&signals);
  ::posix_spawnattr_setsigmask(&attributes, &signals);
  ::sigfillset(&signals);
  ::posix_spawnattr_setsigdefault(&attributes, &signals);

  ::posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  pid_t process = 0;
  const int error =
      ::posix_spawn(&process, program.c_str(), &actions, &attributes, arguments.data(), environ);
  ::posix_spawnattr_destroy(&attributes);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw FileError(program, "it cannot be started: " + std::generic_category().message(error));
  }
  // The plug-in's code stays loaded, so this thread may outlive every instance.
  std::thread([process] { ::waitpid(process, nullptr, 0); }).detach();
}

}  // namespace wavematch::plugin
