#include "core/model/noise_edits.h"

namespace wavematch {
namespace {

// A harmonic that the cycle all but lacked may rise without bound, and its noise must not leap with it.
constexpr double kMostNoiseGain = 4;

double gainOfHarmonic(double number, const Harmonics& before, const Harmonics& after) {
  const auto levelIn = [number](const Harmonics& all) {
    return number >= 1 && number <= std::ssize(all) ? std::abs(all[static_cast<Index>(number) - 1].level) : 0;
  };
  return levelIn(before) > 0 ? std::min(levelIn(after) / levelIn(before), kMostNoiseGain) : 1;
}

double totalPowerOf(const std::vector<Decibels>& spectrum) {
  double sum = 0;
  for (const Decibels power : spectrum) {
    sum += square(gainOfDecibels(power));
  }
  return sum;
}

NoiseBand withHarmonicsFollowed(NoiseBand band, const Harmonics& before, const Harmonics& after) {
  std::vector<Decibels> spectrum = band.spectrum;
  for (Index step = 0; step < std::ssize(spectrum); ++step) {
    const Hertz frequency = std::lerp(band.low, band.high, (step + 0.5) / std::ssize(spectrum));
    spectrum[step] += decibelsOfGain(gainOfHarmonic(std::round(frequency * band.speed), before, after));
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
