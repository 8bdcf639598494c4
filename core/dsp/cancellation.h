#pragma once

#include "core/dsp/progress.h"

/// Lets Cancel reach the long loops of reading, analysing and rendering, which take no `Progress` of their
/// own.
namespace wavematch {

/// While it lives, this thread's work, and all that it shares out with `forEachInParallel`, stops with
/// `Cancelled` soon after `progress` is cancelled. Null watches nothing.
class CancellationScope {
 public:
  explicit CancellationScope(const Progress* progress);
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;
  ~CancellationScope();

  /// What this thread watches, or null.
  static const Progress* watched();

 private:
  const Progress* outer_;
};

/// Cheap enough for each frame of an analysis.
void throwIfCancelled();

}  // namespace wavematch
