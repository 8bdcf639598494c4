#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <vector>

#include <algorithm>
#include "core/dsp/units.h"

namespace wavematch {

/// One channel, counted from 1, or with no value the mean of all.
using Channel = std::optional<int>;

/// The first two channels. Only what reads a `Sound` takes it, and a mono file is then read as it is.
inline constexpr Channel kBothChannels = std::numeric_limits<int>::min();

/// Where a note's recording is.
struct RecordingLink {
  std::filesystem::path path;  ///< Usable as it stands; only the file holds it relative to the project.
  Channel channel{};
  Frames startFrame = 0;              ///< The note's time 0.
  std::vector<double> fingerprint{};  ///< Of the note's part, as it was; empty if unknown.
  std::optional<Frames> frames{};     ///< Of that part, if the note has since grown longer.

  /// How many of a note's `noteFrames` come from the recording.
  Frames recordedFramesOf(Frames noteFrames) const {
    return std::min(frames.value_or(noteFrames), noteFrames);
  }
  bool operator==(const RecordingLink&) const = default;
};

}  // namespace wavematch
