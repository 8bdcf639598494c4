#pragma once

#include <mutex>

#include "core/dsp/sound.h"
#include "core/io/files.h"

namespace wavematch {

/// A float WAV of a sound that is still being recorded. After a crash it holds all up to the last `flush`.
/// One thread may call `follow` while another calls `flush`.
class GrowingWav {
 public:
  /// Takes the frames that `sound` has gained since the last call.
  void follow(const Sound& sound);
  /// Appends them to the file. The first call replaces it. Throws FileError, and may then be tried again.
  void flush(const Path& path);

 private:
  std::mutex mutex_;
  std::vector<float> waiting_;  ///< Interleaved.
  int channels_ = 1;
  int sampleRate_ = 0;
  Frames followed_ = 0;
  Frames written_ = 0;  ///< Only `flush` uses it.
};

}  // namespace wavematch
