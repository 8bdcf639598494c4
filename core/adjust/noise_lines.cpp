#include "core/adjust/noise_lines.h"

#include <numeric>

#include "core/adjust/typical_spectrum.h"

namespace wavematch {
namespace {

constexpr double kReachOfLine = 0.3;  // Of the way to the next harmonic.

}  // namespace

NoiseBand withLinesChanged(NoiseBand band, const Note& note, const std::function<double(Index)>& gainOf) {
  if (!band.isShaped()) {
    return band;
  }
  const Index steps = std::ssize(band.spectrum);
  const auto [low, high] = frequenciesOf(band, note);
  const double stepsInHarmonic = steps * note.cycle.frequency / (high - low);
  const auto stepOf = [&, first = low / note.cycle.frequency](double harmonic) {
    return (harmonic - first) * stepsInHarmonic - 0.5;
  };
  const auto within = [steps](double step) { return nearestWhole(std::clamp(step, 0.0, steps - 1.0)); };
  std::vector<double> before(steps);
  std::ranges::transform(band.spectrum, before.begin(),
                         [](Decibels power) { return square(gainOfDecibels(power)); });
  std::vector<double> after = before;
  for (Index step = 0; step < steps; ++step) {
    const double ratio = std::lerp(low, high, (step + 0.5) / steps) / note.cycle.frequency;
    const double harmonic = std::round(ratio);
    if (harmonic >= 1 && harmonic <= kMostHarmonics && std::abs(ratio - harmonic) <= kReachOfLine) {
      const double floor = std::min(
          {before[step], before[within(stepOf(harmonic - 0.5))], before[within(stepOf(harmonic + 0.5))]});
      after[step] = floor + (before[step] - floor) * square(gainOf(nearestWhole(harmonic)));
    }
  }
  const double highest = std::ranges::max(after);
  const double gain =
      std::sqrt(std::reduce(after.begin(), after.end()) / std::reduce(before.begin(), before.end()));
  // In whole decibels, as a fit leaves them. A band that is hardly touched then keeps its very noise.
  std::ranges::transform(after, band.spectrum.begin(), [highest](double power) {
    return std::clamp<Decibels>(nearestWhole(decibelsOfGain(std::sqrt(std::max(0.0, power / highest)))),
                                kDeepestInSpectrum, 0);
  });
  band.level = mapped(band.level, [gain](double level) { return limitedLevel(gain * level); });
  return band;
}

}  // namespace wavematch
