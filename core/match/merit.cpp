#include "core/match/merit.h"

#include "core/analysis/measures.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

// For the ear, against a decibel of tone error.
constexpr double kWeightOfMatch = 0.25;
constexpr double kWeightOfLevelError = 2;

}  // namespace

Decibels meritOf(const Recording& recording, const Note& note, Aim aim) {
  if (aim == Aim::Waveform) {
    return matchOf(recording.signal.samples, render(note).samples);
  }
  const Measures measures = compare(recording, render(note));
  return kWeightOfMatch * measures.match - measures.toneError - kWeightOfLevelError * measures.levelError;
}

}  // namespace wavematch
