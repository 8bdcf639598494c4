#include "core/instrument/traits.h"

#include "core/adjust/typical_spectrum.h"

namespace wavematch {
namespace {

constexpr Seconds kLoudnessStep = 0.01;
constexpr Index kLoudnessSteps = 40;
constexpr Index kMostLoudnessProbes = 2000;

Decibels brightnessOfHarmonics(const std::vector<double>& powers) {
  double weighted = 0;
  double sum = 0;
  for (std::size_t k = 0; k < powers.size(); ++k) {
    weighted += (k + 1.0) * std::sqrt(powers[k]);
    sum += std::sqrt(powers[k]);
  }
  return sum > 0 ? decibelsOfGain(weighted / sum) : 0;
}

}  // namespace

Decibels loudestLevelOf(const Note& note) {
  const Index probes =
      std::clamp<Index>(nearestWhole(note.duration() / kLoudnessStep), 1, kMostLoudnessProbes);
  const std::vector<double> levels = levelsOf(note, probesOver({0, note.duration()}, probes));
  double sum = 0;
  double most = 0;
  for (Index i = 0; i < probes; ++i) {
    sum += square(levels[i]) - (i < kLoudnessSteps ? 0 : square(levels[i - kLoudnessSteps]));
    most = std::max(most, sum);
  }
  return decibelsOfGain(std::sqrt(most / kLoudnessSteps));
}

NoteTraits traitsOf(const Note& note) {
  return {outlineOf(note), loudestLevelOf(note),
          brightnessOfHarmonics(typicalPowersOf(note, Region(note, {})).harmonics)};
}

}  // namespace wavematch
