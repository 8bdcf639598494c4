#include "core/workflow/clipping.h"

#include "core/model/curve_peak.h"
#include "core/model/layers.h"
#include "core/model/level_curves.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Decibels kTurnedDownPeak = -0.3;
constexpr double kSafeBound = 0.7;  // A cycle's crest may rise where its top harmonics drop out.

}  // namespace

std::optional<double> clippingPeakOf(const Note& note) {
  const double gain =
      std::max(peakValueOf(note.amplitude), peakValueOf(note.lowerAmplitude.value_or(note.amplitude)));
  if (note == upToLayer(note, Layers::Cycle) && gain * cyclePeakOf(note) < kSafeBound) {
    return std::nullopt;
  }
  const double peak = peakOfSound(renderChannels(note));
  return peak > 1 ? std::optional(peak) : std::nullopt;
}

Note withPeakTurnedDown(Note note, double peak) {
  const double gain = gainOfDecibels(kTurnedDownPeak) / peak;
  changeAmplitude(note, [&](const Curve& curve) { return withGain(curve, gain); });
  return note;
}

}  // namespace wavematch
