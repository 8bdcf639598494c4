#pragma once

#include <sys/types.h>

#include "core/dsp/units.h"
#include "core/io/files.h"

namespace wavematch {

/// A run of ffmpeg, with no shell, that decodes a file to float samples in the Sun format.
class Ffmpeg {
 public:
  /// Decodes from `start` on. It reads only that one file: no playlist and no network.
  explicit Ffmpeg(const Path& path, Seconds start = 0);
  Ffmpeg(const Ffmpeg&) = delete;
  Ffmpeg& operator=(const Ffmpeg&) = delete;
  ~Ffmpeg();

  bool installed() const { return process_ > 0; }
  /// The pipe that it writes to.
  int output() const { return output_; }

  /// Whether it has reported an error so far.
  bool complained() const;
  /// Whether it has ended before its work was done, as when it is killed.
  bool failed() const;

 private:
  pid_t process_ = 0;
  int output_ = -1;
  int errors_ = -1;
};

}  // namespace wavematch
