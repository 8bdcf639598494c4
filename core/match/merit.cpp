#include "core/match/merit.h"

#include "core/analysis/measures.h"
#include "core/analysis/pitch_gap.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

// For the ear, against a decibel of tone error.
constexpr double kWeightOfMatch = 0.25;
constexpr double kWeightOfLevelError = 2;
constexpr double kWeightOfPitchError = 0.5;  // For a cent.

}  // namespace

Decibels meritOf(const Recording& recording, const Note& note, Aim aim) {
  if (aim == Aim::Waveform) {
    return matchOf(recording.signal.samples, render(note).samples);
  }
  const Signal sound = render(note);
  const Cents pitchError = pitchGapOf(recording, note, sound).value_or(PitchGap()).mean;
  const Measures measures = compare(recording, sound);
  return kWeightOfMatch * measures.match - measures.toneError - kWeightOfLevelError * measures.levelError -
         kWeightOfPitchError * pitchError;
}

}  // namespace wavematch
