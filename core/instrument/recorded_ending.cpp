#include "core/instrument/recorded_ending.h"

#include "core/dsp/statistics.h"
#include "core/model/curve_points.h"
#include "core/synth/end_fade.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfHeldPart = 24;
constexpr Seconds kStepOfEnding = 0.01;
constexpr Index kMostProbesOfEnding = 300;
// In decibels a second. A player's diminuendo is slower than this, and even a church dies away faster.
constexpr double kSlowestRelease = 12;
constexpr Decibels kFaintestStop = -12;  // From the held level.
constexpr Decibels kLeastFall = -10;
constexpr Decibels kFallOfEnding = -20;
constexpr Seconds kFadeOfCut = 0.08;  // What falls only so near the end is the fade with which it was cut.

std::vector<Decibels> levelsOverChannels(const PlayableNote& note, std::span<const Seconds> times) {
  std::vector<double> levels = levelsOf(note.synth().note(), times);
  if (const std::optional<Synth>& right = note.rightSynth()) {
    std::ranges::transform(levels, levelsOf(right->note(), times), levels.begin(),
                           [](double one, double other) { return std::hypot(one, other); });
  }
  std::ranges::transform(levels, levels.begin(), decibelsOfGain);
  return levels;
}

}  // namespace

std::optional<RecordedEnding> recordedEndingOf(const PlayableNote& note) {
  const std::optional<TimeRange> held = note.outline().heldPart();
  const TimeRange rest{held ? held->end : 0, note.synth().note().duration() - kFadeOfCut};
  if (!held || rest.length() < kStepOfEnding) {
    return std::nullopt;
  }
  const Decibels heldLevel = median(levelsOverChannels(note, probesOver(*held, kProbesOfHeldPart)));
  const std::vector<Seconds> times =
      probesOver(rest, std::min<Index>(nearestWhole(rest.length() / kStepOfEnding), kMostProbesOfEnding));
  const std::vector<Decibels> levels = levelsOverChannels(note, times);
  // The player stops at the knee, after which the level falls faster than a diminuendo does.
  const auto heightAt = [&](std::size_t i) { return levels[i] + kSlowestRelease * times[i]; };
  std::size_t knee = 0;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    knee = levels[i] > heldLevel + kFaintestStop && heightAt(i) > heightAt(knee) ? i : knee;
  }
  if (levels.back() > levels[knee] + kLeastFall) {
    return std::nullopt;
  }
  std::size_t fallen = levels.size() - 1;
  while (levels[fallen] < levels[knee] + kFallOfEnding) {
    --fallen;
  }
  const Seconds fall = times[fallen] - times[knee] + kStepOfEnding;
  return RecordedEnding{times[knee], fall, fadeOfCut(note.synth().note(), times[knee])};
}

}  // namespace wavematch
