#pragma once

#include "core/analysis/measures/fine_error.h"
#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/pitch_gap.h"
#include "core/analysis/stereo_recording.h"

/// The measures for one channel or two. The match is that of both channels together, and each error is the
/// mean of the channels' own. A channel in which the recording is silent does not count. A mono sound is
/// heard on both sides of a stereo one.
namespace wavematch {

Measures compareChannels(const Sound& recording, const Sound& other);

/// The same, with half of the work already done.
Measures compareChannels(const Recording& recording, const Sound& other);

/// The tone error of left less right, under the floor of the louder channel: it tells a wrong width.
Decibels sideErrorOf(const Sound& recording, const Sound& other);
/// The same for a recording that has already lost its infrasound.
Decibels sideErrorAgainst(const Recording& recording, const Sound& other);

/// `pitchGapOf` a note and its sound, in the recording's leading channel.
std::optional<PitchGap> pitchGapOfChannels(const Recording& recording, const Note& note, const Sound& sound);

class FineChannelsMeasure {
 public:
  explicit FineChannelsMeasure(Sound recording);
  /// For a recording that has already lost its infrasound.
  static FineChannelsMeasure of(const Recording& recording);

  Decibels errorOf(const Sound& other) const;

 private:
  explicit FineChannelsMeasure(std::size_t channels) : channels_(channels) {}

  std::vector<std::optional<FineMeasure>> channels_;
};

}  // namespace wavematch
