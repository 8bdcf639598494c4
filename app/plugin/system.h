#pragma once

#include <cstdint>
#include <memory>

#include "core/io/files.h"

/// What the plug-in needs of the operating system.
namespace wavematch::plugin {

/// Lowers the priority of this thread and of those that it starts, for good.
void yieldToHost();

/// It stops when it is destroyed.
class SystemTimer {
 public:
  SystemTimer() = default;
  SystemTimer(const SystemTimer&) = delete;
  SystemTimer& operator=(const SystemTimer&) = delete;
  virtual ~SystemTimer() = default;
};

/// Calls `tick` on this thread, which must be the host's main one. It must not throw. Null on Linux, where
/// only the host can give a timer.
std::unique_ptr<SystemTimer> startSystemTimer(std::uint32_t milliseconds, const std::function<void()>& tick);

/// Where Wavematch keeps a user's files. It need not exist yet. Throws FileError.
Path userDataFolder();

/// The one that WAVEMATCH_EDITOR names, or that was built or installed with the plug-in, or that the system
/// knows of. Throws FileError.
Path findEditor();

/// The program outlives the host, and shares none of its files. Throws FileError.
void startDetached(const Path& program, const Path& file);

}  // namespace wavematch::plugin
