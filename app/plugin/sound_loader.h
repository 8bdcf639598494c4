#pragma once

#include <functional>
#include <thread>

#include "app/plugin/sound_store.h"

namespace wavematch::plugin {

struct LoadProgress {
  Path file{};
  bool matching = false;  ///< Otherwise it is only read, and its share stays at 0.
  double share = 0;

  bool operator==(const LoadProgress&) const = default;
};

/// Works on each slot in the background, one job at a time. Any thread but the audio thread may call it, and
/// only the destructor waits.
class SoundLoader {
 public:
  /// `finished` is called on a job's thread after it has ended, unless it was cancelled. The store then has
  /// its messages.
  SoundLoader(SoundStore& store, std::function<void(SoundSlot)> finished);
  SoundLoader(const SoundLoader&) = delete;
  SoundLoader& operator=(const SoundLoader&) = delete;
  ~SoundLoader();

  /// Each cancels the slot's last job.
  void load(SoundSlot slot, const Path& file);
  void openInEditor(SoundSlot slot);
  void cancel(SoundSlot slot);

  std::optional<LoadProgress> progress(SoundSlot slot) const;
  /// The file that is to replace the slot's sound, or none.
  Path awaited(SoundSlot slot) const;
  /// The audio thread may call this too. It sleeps, but neither allocates nor locks.
  void waitForLoads() const;

 private:
  struct Job {
    Path file{};
    bool replacesSound = false;
    std::atomic<bool> matching = false;
    std::atomic<bool> ended = false;
    Progress progress{};

    bool isRunning() const { return !ended && !progress.cancelled(); }
  };
  struct Lane {
    std::shared_ptr<Job> job;
    std::jthread thread;
  };

  void start(SoundSlot slot, const Path& file, bool replacesSound, std::function<void(Job&)> work);

  SoundStore* store_;
  std::function<void(SoundSlot)> finished_;
  std::atomic<int> unfinishedLoads_ = 0;
  mutable std::mutex mutex_;
  PerSlot<Lane> lanes_;
};

}  // namespace wavematch::plugin
