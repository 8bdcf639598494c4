#pragma once

#include <atomic>

#include "core/play/performer.h"

namespace wavematch {

/// Carries instruments from a control thread to the audio thread's performer, and back to be freed.
class InstrumentRelay {
 public:
  // For one control thread at a time.

  /// May be null. It also frees those that are finished.
  void offer(std::shared_ptr<const PlayableInstrument> instrument);
  void freeFinished();
  std::shared_ptr<const PlayableInstrument> latest() const {
    return entries_.empty() ? nullptr : entries_.back()->instrument;
  }

  // For the audio thread. They never allocate, free, lock or wait.

  /// Gives the performer the newest that was offered.
  void takeUp(Performer& performer);
  /// Returns whether the performer has finished with any more of the older ones.
  bool retireUnused(const Performer& performer);

 private:
  struct Entry {
    std::shared_ptr<const PlayableInstrument> instrument;
    std::atomic<bool> finished = false;
    Entry* older = nullptr;  ///< The audio thread's list of those that it may still use.
  };

  std::vector<std::unique_ptr<Entry>> entries_;
  std::atomic<Entry*> pending_ = nullptr;
  Entry* current_ = nullptr;
};

}  // namespace wavematch
