#include "core/match/cycle/merit.h"

#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/pitch_gap.h"
#include "core/analysis/measures/stereo_measures.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

// For the ear, against a decibel of tone error.
constexpr double kWeightOfMatch = 0.25;
constexpr double kWeightOfLevelError = 2;
constexpr double kWeightOfPitchError = 0.5;  // For a cent.

}  // namespace

Decibels meritOf(const Recording& recording, const Note& note, Aim aim) {
  if (aim == Aim::Waveform && !isStereo(note)) {
    return matchOf(recording.signal.samples, render(note).samples);
  }
  const Sound sound = renderChannels(note);
  const Measures measures =
      isStereo(note) ? compareChannels(recording, sound) : compare(recording, sound.on(Side::Left));
  if (aim == Aim::Waveform) {
    return measures.match;
  }
  const Cents pitchError = pitchGapOfChannels(recording, note, sound).value_or(PitchGap()).mean;
  return kWeightOfMatch * measures.match - measures.toneError - kWeightOfLevelError * measures.levelError -
         kWeightOfPitchError * pitchError;
}

}  // namespace wavematch
