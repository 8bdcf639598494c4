#pragma once

#include <optional>

#include "core/dsp/units.h"
#include "core/io/audio/wav_header.h"

namespace wavematch {

/// What an audio file tells a sampler.
struct SamplerMarks {
  std::optional<int> rootKey{};
  Frames loopStart = 0;
  Frames loopEnd = 0;  ///< The frame after the loop; 0 if there is none.

  bool operator==(const SamplerMarks&) const = default;
};

/// From the chunks of a WAV, an RF64 or an AIFF, also where a FLAC has kept them, or else from a FLAC's tags.
/// libsndfile passes over most of these. What is damaged is ignored.
SamplerMarks samplerMarksOf(const ReadBytes& read);

}  // namespace wavematch
