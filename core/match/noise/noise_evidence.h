#pragma once

#include "core/analysis/stereo_recording.h"
#include "core/dsp/statistics.h"
#include "core/match/background/presence.h"
#include "core/model/note.h"

/// What a recording has and a note's partials lack. Long frames tell a harmonic from the gap beside it, and
/// short ones tell when it sounds. Powers are mean squares over `unit`, and gains are squares of the
/// amplitude curve over `gainUnit`.
namespace wavematch {

/// The powers that the two channels lack in a bin, and the part that they have in common.
struct StereoRest {
  float left = 0;
  float right = 0;
  float common = 0;
};

/// The mean spectra of one or more long frames. Both include a floor, under which nothing is heard.
struct LongFrame {
  std::vector<float> recorded;
  std::vector<float> tonal;
  Index firstStep = 0;
  std::vector<float> gains{};       ///< How much of each step's power the frame takes in.
  std::vector<float> plainGains{};  ///< The same for the background, which has no amplitude curve.
  std::vector<Weighted> pitches{};  ///< Against the note's, less 1. The weights add up to 1.
  std::vector<StereoRest> rests{};  ///< In stereo. They have no floor.
};

/// The mean mel powers of a few short frames, with a floor likewise. The noise has one level for each step.
struct NoiseStep {
  Seconds time = 0;
  float gain = 0;
  float plainGain = 0;
  std::array<float, kMelBands> recorded{};
  std::array<float, kMelBands> tonal{};
};

struct NoiseEvidence {
  double unit = 1;
  double gainUnit = 1;
  Hertz binWidth = 1;
  Index firstBin = 0;
  Index endBin = 0;  ///< From here on the recording is inaudible, or noise cannot sound.
  std::vector<LongFrame> frames{};
  std::vector<NoiseStep> steps{};
};

/// `tonal` is the note's sound without noise. In stereo, the powers are the means of both channels'.
NoiseEvidence noiseEvidenceOf(const Recording& recording, const Note& note, const Sound& tonal,
                              const Presence& presence);

}  // namespace wavematch
