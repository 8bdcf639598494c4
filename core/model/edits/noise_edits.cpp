#include "core/model/edits/noise_edits.h"

#include <map>
#include "core/model/curve_peak.h"

namespace wavematch {
namespace {

constexpr double kFaintestHarmonicLevel = 1e-7;  // So that the noise of one that was silenced can return.
// A harmonic that the cycle all but lacked may rise without bound, and its noise must not leap with it.
// Beyond this gain, noise rises only up to this share of its harmonic.
constexpr double kFreeNoiseGain = 4;
constexpr double kMostNoiseShare = 0.3;

double gainOfNoise(Index harmonic, double noiseLevel, const Harmonics& before, const Harmonics& after) {
  const auto levelIn = [harmonic](const Harmonics& all) {
    return std::max(kFaintestHarmonicLevel,
                    harmonic <= std::ssize(all) ? std::abs(all[harmonic - 1].level) : 0);
  };
  return std::min(levelIn(after) / levelIn(before),
                  std::max(kFreeNoiseGain, kMostNoiseShare * levelIn(after) / (noiseLevel + 1e-100)));
}

double totalPowerOf(const std::vector<Decibels>& spectrum) {
  double sum = 0;
  for (const Decibels power : spectrum) {
    sum += square(gainOfDecibels(power));
  }
  return sum;
}

NoiseBand withHarmonicsFollowed(NoiseBand band, const Harmonics& before, const Harmonics& after) {
  std::map<Index, std::vector<Index>> stepsOfHarmonics;
  for (Index step = 0; step < std::ssize(band.spectrum); ++step) {
    const double ratio =
        band.speed * std::lerp(band.low, band.high, (step + 0.5) / std::ssize(band.spectrum));
    if (nearestWhole(ratio) > 0 && std::abs(wrapped(ratio)) <= kHarmonicReach) {
      stepsOfHarmonics[nearestWhole(ratio)].push_back(step);
    }
  }
  const double scale = square(peakValueOf(band.level)) / totalPowerOf(band.spectrum);
  std::vector<Decibels> spectrum = band.spectrum;
  for (const auto& [harmonic, steps] : stepsOfHarmonics) {
    double power = 0;
    for (const Index step : steps) {
      power += scale * square(gainOfDecibels(spectrum[step]));
    }
    const Decibels change = decibelsOfGain(gainOfNoise(harmonic, std::sqrt(power), before, after));
    for (const Index step : steps) {
      spectrum[step] += change;
    }
  }
  if (spectrum != band.spectrum) {
    const double gain = std::sqrt(totalPowerOf(spectrum) / totalPowerOf(band.spectrum));
    band.level = mapped(band.level, [gain](double level) { return gain * level; });
    const Decibels highest = std::ranges::max(spectrum);
    std::ranges::transform(spectrum, band.spectrum.begin(), [highest](Decibels power) {
      return std::max(power - highest, kDeepestInSpectrum);
    });
  }
  return band;
}

}  // namespace

Noise withSpeedScaled(Noise noise, NoiseFollows which, double ratio) {
  for (NoiseBand& band : noise.bands) {
    if (band.follows == which) {
      band.speed = std::min(band.speed * ratio, kHighestNoiseSpeed);
    }
    if (which == NoiseFollows::Pitch && ratio != 1) {
      band.pulse.clear();
    }
  }
  return noise;
}

Noise withHarmonicsFollowed(Noise noise, const Harmonics& before, const Harmonics& after) {
  for (NoiseBand& band : noise.bands) {
    if (band.follows == NoiseFollows::Pitch) {
      band = withHarmonicsFollowed(std::move(band), before, after);
    }
  }
  return noise;
}

}  // namespace wavematch
