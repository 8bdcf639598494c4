#include "core/analysis/notes/rumble.h"

#include <array>

#include "core/analysis/measures/measures.h"
#include "core/dsp/high_pass.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

constexpr std::array<TransitionBand, 3> kRumbleBands{{{140, 200}, {70, 100}, {35, 50}}};  // The widest first.
constexpr Seconds kRumbleWindow = 0.25;
constexpr Decibels kMostRumbleSwing =
    9;  // Over its median. Random rumble stays under this; a low note does not.
constexpr Decibels kLeastNoteOverRumble = 9;
constexpr Seconds kCutRinging = 0.04;
constexpr double kFaintCut = 0.05;  // Of the peak.

std::vector<double> windowLevelsOf(const Signal& signal) {
  const Frames window = std::lrint(kRumbleWindow * signal.sampleRate);
  std::vector<double> levels;
  for (Frames first = 0; first + window <= signal.frames(); first += window / 2) {
    levels.push_back(rmsOf(std::span(signal.samples).subspan(first, window)));
  }
  return levels;
}

/// Where the rumble is cut off at an end of the file, the filter leaves a faint click.
Signal withoutCutEnds(Signal signal) {
  const Frames length = std::lrint(kCutRinging * signal.sampleRate);
  const double faint = kFaintCut * peakOf(signal.samples);
  for (const std::span<float> end :
       {std::span(signal.samples).first(length), std::span(signal.samples).last(length)}) {
    if (peakOf(end) < faint) {
      std::ranges::fill(end, 0.0F);
    }
  }
  return signal;
}

}  // namespace

std::optional<Signal> withoutRumble(const Signal& signal) {
  if (signal.duration() < 4 * kRumbleWindow) {
    return std::nullopt;
  }
  const Signal audible = withoutInfrasound(signal);
  for (const TransitionBand band : kRumbleBands) {
    Signal high = highPassed(audible, band);
    const std::vector<double> low = windowLevelsOf(differenceOf(audible, high));
    const double loudest = std::ranges::max(low);
    if (loudest < gainOfDecibels(kMostRumbleSwing) * median(low) &&
        loudest * gainOfDecibels(kLeastNoteOverRumble) < std::ranges::max(windowLevelsOf(high))) {
      return withoutCutEnds(std::move(high));
    }
  }
  return std::nullopt;
}

}  // namespace wavematch
