#pragma once

#include "core/io/audio/audio_reader.h"

namespace wavematch {

/// A recording as a sampler plays it.
struct SampleVoice {
  Path path;
  double gain = 1;  ///< A negative one inverts it.
  double pan = 0;   ///< From -1 at the left to 1. At either end it is 3 dB louder there than in the middle.
  double speed = 1;
  Seconds delay = 0;
  Frames offset = 0;
  std::optional<Frames> end{};  ///< The frame after the last.

  bool operator==(const SampleVoice&) const = default;
};

/// `readChannels` for the sum of the voices, at the first one's rate. It is mono unless one of them is stereo
/// or panned. The clues have a loop only if all have the same.
AudioChannels readMix(std::span<const SampleVoice> voices, Channel channel, FileClues& clues);

}  // namespace wavematch
