#include "core/analysis/notes/rumble.h"

#include <array>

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

struct WindowLevels {
  std::vector<double> low;
  std::vector<double> high;
};

/// What `high` lacks of `whole` is taken a window at a time, since the file may last half an hour.
WindowLevels windowLevelsOf(const Signal& whole, const Signal& high) {
  const Frames window = nearestWhole(kRumbleWindow * whole.sampleRate);
  std::vector<float> low(window);
  WindowLevels levels;
  for (Frames first = 0; first + window <= whole.frames(); first += window / 2) {
    const std::span<const float> above = std::span(high.samples).subspan(first, window);
    std::ranges::transform(std::span(whole.samples).subspan(first, window), above, low.begin(), std::minus());
    levels.low.push_back(rmsOf(low));
    levels.high.push_back(rmsOf(above));
  }
  return levels;
}

/// Where the rumble is cut off at an end of the file, the filter leaves a faint click.
Signal withoutCutEnds(Signal signal) {
  const Frames length = nearestWhole(kCutRinging * signal.sampleRate);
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
    const WindowLevels levels = windowLevelsOf(audible, high);
    const double loudest = std::ranges::max(levels.low);
    if (loudest < gainOfDecibels(kMostRumbleSwing) * median(levels.low) &&
        loudest * gainOfDecibels(kLeastNoteOverRumble) < std::ranges::max(levels.high)) {
      return withoutCutEnds(std::move(high));
    }
  }
  return std::nullopt;
}

}  // namespace wavematch
