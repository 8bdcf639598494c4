#include "core/timbre/blend/stereo_blend.h"

#include "core/dsp/parallel.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/spline.h"
#include "core/dsp/stft.h"
#include "core/timbre/blend/envelope_transplant.h"

namespace wavematch {
namespace {

constexpr int kRoundsOfSwells = 3;
constexpr double kLargestSwell = 300;  // In one round.

Signal filteredAlong(const FilterCourse& course, const Signal& channel) {
  const double rate = channel.sampleRate;
  constexpr Seconds kShortestFrame = 0.02;
  const Index size = powerOfTwoAtLeast(rate * std::max(kShortestFrame, 3 * course.step));
  const double octavesOfPoint = std::log2(FilterCourse::frequencyOf(1) / FilterCourse::frequencyOf(0));
  Row pointOfBin(size / 2 + 1);
  for (Index bin = 1; bin <= size / 2; ++bin) {
    pointOfBin[bin] = std::log2(bin * rate / size / FilterCourse::frequencyOf(0)) / octavesOfPoint;
  }
  const auto filter = [&](Frames centre, std::span<Complex> bins) {
    const auto& gains = course.at(centre / rate);
    Row logGains(gains.size());
    std::ranges::transform(gains, logGains.begin(), [](float gain) { return std::log(gain + 1e-30); });
    for (Index bin = 0; bin <= size / 2; ++bin) {
      bins[bin] *= std::exp(static_cast<float>(valueBetween(logGains, pointOfBin[bin])));
    }
  };
  return {filteredByFrames(channel.samples, size, filter), channel.sampleRate};
}

/// Gives the channels together the level that `aim` has at each time.
void followSwells(Sound& sound, const Signal& aim, Frames block) {
  const Row wanted = localEnergies(aim.samples, block);
  for (int round = 0; round < kRoundsOfSwells; ++round) {
    Row gains = localEnergies(sound.on(Side::Left).samples, block);
    const Row inRight = localEnergies(sound.on(Side::Right).samples, block);
    for (std::size_t i = 0; i < gains.size(); ++i) {
      gains[i] =
          std::min(kLargestSwell, std::sqrt((2 * wanted[i] + 1e-30) / (gains[i] + inRight[i] + 1e-30)));
    }
    const std::vector<float> factors =
        stretched(gains, 0, static_cast<double>(energyHopOf(block)), sound.frames());
    for (Signal& channel : sound.channels) {
      multiply(channel.samples, factors.data());
    }
  }
}

}  // namespace

StereoBlend blendChannels(Sound source, const Signal& modifier, const BlendOptions& options,
                          Progress& progress) {
  StereoBlend made{blend(foldedSound(source), modifier, options, progress), std::move(source), {}};
  if (!made.source.isStereo()) {
    made.result = Sound::mono(made.ofFold.result);
    return made;
  }
  made.result = made.source;
  forEachInParallel(2, [&](Index i) {
    made.result.channels[i] = filteredAlong(made.ofFold.filter, made.source.channels[i]);
  });
  followSwells(made.result, made.ofFold.result, made.ofFold.block);
  return made;
}

}  // namespace wavematch
