#include "core/timbre/morph/morph.h"

#include <random>

#include "core/dsp/resample.h"
#include "core/dsp/spline.h"
#include "core/dsp/stft.h"

namespace wavematch {
namespace {

/// Multiplies each frame's spectrum by gains that are given at the bands' centres.
std::vector<float> underBandGains(std::span<const float> samples, const std::vector<Cepstrum>& gains) {
  const std::vector<Hertz>& edges = mfccBank().edges();
  Row places(kMfccFrame / 2 + 1);
  for (Index bin = 0; bin < std::ssize(places); ++bin) {
    const double mel = melOf(static_cast<double>(bin) * kMfccRate / kMfccFrame);
    places[bin] = (mel - melOf(edges[1])) / (melOf(edges[2]) - melOf(edges[1]));
  }
  return filteredByFrames(samples, kMfccFrame, [&](Frames centre, std::span<Complex> bins) {
    const Cepstrum& frame =
        gains[std::clamp<Index>((centre - kMfccFrame / 2) / kMfccHop, 0, std::ssize(gains) - 1)];
    const Row logGains(frame.begin(), frame.end());
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
      bins[bin] *= static_cast<float>(std::exp(valueBetween(logGains, places[bin])));
    }
  });
}

std::vector<Cepstrum> logTransferGains(const Mfcc& from, const Mfcc& to) {
  const auto most = static_cast<float>(std::log(gainOfDecibels(24)));
  std::vector<Cepstrum> gains(from.size());
  for (Index t = 0; t < from.size(); ++t) {
    const Index common = std::min(t, to.size() - 1);
    std::ranges::transform(to.frames[common], from.frames[common], gains[t].begin(), std::minus());
    std::ranges::transform(inverseCosineTransform(gains[t]), gains[t].begin(),
                           [most](float logPower) { return std::clamp(logPower / 2, -most, most); });
  }
  return gains;
}

}  // namespace

Signal noiseWith(const Mfcc& mfcc, std::uint32_t seed) {
  std::minstd_rand random(seed);
  std::vector<float> white(mfcc.length);
  for (float& sample : white) {
    sample = std::sqrt(12.0F) * (static_cast<float>(random()) / 2147483648.0F - 0.5F);
  }
  // What a band reads of noise of unit power: the window's energy, over a bin's width.
  const auto logOfWhite = static_cast<float>(std::log(0.375 * kMfccFrame * kMfccFrame / kMfccRate));
  std::vector<Cepstrum> gains(mfcc.size());
  for (Index t = 0; t < mfcc.size(); ++t) {
    std::ranges::transform(inverseCosineTransform(mfcc.frames[t]), gains[t].begin(),
                           [&](float logPower) { return std::min(10.0F, (logPower - logOfWhite) / 2); });
  }
  return {underBandGains(white, gains), kMfccRate};
}

Mfcc morphed(Mfcc from, const Mfcc& to, Index count, MorphOrder order) {
  from.frames.resize(std::min(from.size(), to.size()));
  from.length = std::min(from.length, to.length);
  const Index first = order == MorphOrder::Upward ? 0 : kMelBands - count;
  for (Index t = 0; t < from.size(); ++t) {
    std::copy_n(to.frames[t].begin() + first, count, from.frames[t].begin() + first);
  }
  return from;
}

std::vector<Cepstrum> transferGains(const Mfcc& from, const Mfcc& to) {
  std::vector<Cepstrum> gains = logTransferGains(from, to);
  for (Cepstrum& frame : gains) {
    std::ranges::transform(frame, frame.begin(), [](float logGain) { return std::exp(logGain); });
  }
  return gains;
}

Signal transferred(const Signal& sound, const Mfcc& to) {
  const Signal source = resampled(sound, kMfccRate);
  return {underBandGains(source.samples, logTransferGains(mfccOf(source), to)), kMfccRate};
}

Mfcc reduced(Mfcc mfcc, const Reduction& reduction) {
  for (Cepstrum& frame : mfcc.frames) {
    for (Index q = 0; q < kMelBands; ++q) {
      const double value =
          reduction.step > 0 ? reduction.step * std::round(frame[q] / reduction.step) : frame[q];
      frame[q] = q < reduction.coefficients ? static_cast<float>(value) : 0;
    }
  }
  for (Index t = 0; t < mfcc.size(); ++t) {
    const Index before = t - t % reduction.stride;
    const Index after = before + reduction.stride < mfcc.size() ? before + reduction.stride : before;
    const float share = static_cast<float>(t - before) / static_cast<float>(reduction.stride);
    std::ranges::transform(mfcc.frames[before], mfcc.frames[after], mfcc.frames[t].begin(),
                           [share](float a, float b) { return std::lerp(a, b, share); });
  }
  return mfcc;
}

std::optional<Row> detrendedVariances(const Mfcc& mfcc) {
  const auto count = static_cast<double>(mfcc.size());
  if (count < 3) {
    return std::nullopt;
  }
  Row variances(kMelBands);
  for (Index q = 0; q < kMelBands; ++q) {
    double sum = 0;
    double squares = 0;
    double moment = 0;
    for (Index t = 0; t < mfcc.size(); ++t) {
      sum += mfcc.frames[t][q];
      squares += square(mfcc.frames[t][q]);
      moment += (t - (count - 1) / 2) * mfcc.frames[t][q];
    }
    variances[q] =
        std::max(0.0, squares - square(sum) / count - 12 * square(moment) / (count * (square(count) - 1))) /
        (count - 1);
  }
  return variances;
}

CorpusVariance varianceOver(std::span<const Mfcc> corpus) {
  CorpusVariance result{Row(kMelBands), Row(kMelBands)};
  double count = 0;
  for (const Mfcc& sound : corpus) {
    if (const auto variances = detrendedVariances(sound)) {
      ++count;
      for (Index q = 0; q < kMelBands; ++q) {
        const double gap = (*variances)[q] - result.mean[q];
        result.mean[q] += gap / count;
        result.variance[q] += gap * ((*variances)[q] - result.mean[q]);
      }
    }
  }
  for (double& variance : result.variance) {
    variance /= std::max(1.0, count - 1);
  }
  return result;
}

}  // namespace wavematch
