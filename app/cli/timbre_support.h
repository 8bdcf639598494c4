#pragma once

#include <thread>

#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/workflow/protection.h"
#include "core/workflow/timbre/collection.h"

namespace wavematch::cli {

/// Prints a collection's warnings and failures. Returns the exit status that they call for.
template <typename Item>
int reportTrouble(const Collection<Item>& collection) {
  std::ranges::for_each(collection.warnings, printWarning);
  std::ranges::for_each(collection.failures, printError);
  return collection.failures.empty() ? 0 : 1;
}

/// An audio file, or a project's sound. Prints its warnings, and throws FileError if it is silent.
Sound readAudibleChannels(const Path& path);

/// The same in mono. Both channels are folded, so that nothing cancels.
Signal readAudibleSound(const Path& path, Channel channel = kBothChannels);

/// For the commands that take such a fold.
Argument foldedChannelOption(Channel& channel);

/// Shows `progress` on standard error, if that is a terminal, for as long as it lives.
class ProgressMeter {
 public:
  ProgressMeter();

  Progress& progress() { return progress_; }

 private:
  Progress progress_;
  std::jthread watcher_;
};

}  // namespace wavematch::cli
