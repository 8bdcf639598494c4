#include "core/match/noise/noise_factoring.h"

#include <numeric>

#include "core/analysis/measures/fine_error.h"
#include "core/dsp/parallel.h"
#include "core/dsp/wide.h"

namespace wavematch {
namespace {

// How a Hann frame spreads the power of one bin's width over the bins beside it.
constexpr float kNearLeak = 0.195F;
constexpr float kFarLeak = 0.008F;
constexpr Index kLeakReach = 2;
constexpr double kWidestSmear = 200;  // Bins to either side.
constexpr float kLargestPull = 30;
constexpr float kClearOfFloor = 4;
constexpr double kLeastShareOfFloor = 0.03;  // For the note's first noise, where it is loudest.
constexpr float kWeightOfSteps = 4;          // Against the long frames.

WAVEMATCH_WIDE void addTimes(const float* from, float factor, Index count, float* to) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    to[i] += factor * from[i];
  }
}

/// `from` must reach `kLeakReach` further to both sides.
WAVEMATCH_WIDE void leak(const float* from, Index count, float* to) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    to[i] = (1 - 2 * kNearLeak - 2 * kFarLeak) * from[i] + kNearLeak * (from[i - 1] + from[i + 1]) +
            kFarLeak * (from[i - 2] + from[i + 2]);
  }
}

/// The two sides of the divergence's gradient by the noise in each bin.
WAVEMATCH_WIDE void weighBins(const LongFrame& frame, const float* noise, std::span<const float> weights,
                              float* up, float* down) {
  const float* const recorded = frame.recorded.data();
  const float* const tonal = frame.tonal.data();
#pragma omp simd
  for (Index bin = 0; bin < std::ssize(weights); ++bin) {
    const float inverse = 1 / (tonal[bin] + noise[bin]);
    down[bin] = weights[bin] * inverse;
    up[bin] = down[bin] * recorded[bin] * inverse;
  }
}

/// Adds a frame's pulls on each bin of a spectrum that sounds at `power`, and returns those on the power.
WAVEMATCH_WIDE std::pair<float, float> gatherPulls(const float* up, const float* down,
                                                   std::span<const float> spectrum, float power,
                                                   float* binsUp, float* binsDown) {
  float powerUp = 0;
  float powerDown = 0;
#pragma omp simd reduction(+ : powerUp, powerDown)
  for (Index i = 0; i < std::ssize(spectrum); ++i) {
    powerUp += spectrum[i] * up[i];
    powerDown += spectrum[i] * down[i];
    binsUp[i] += power * up[i];
    binsDown[i] += power * down[i];
  }
  return {powerUp, powerDown};
}

/// Returns each unknown's share of the sound.
std::vector<float> applyPulls(std::span<float> unknowns, std::span<const float> up,
                              std::span<const float> down) {
  std::vector<float> shares(unknowns.size());
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    const float factor = down[i] > 0 ? std::min(up[i] / down[i], kLargestPull) : 1;
    unknowns[i] = std::max(unknowns[i] * factor, kLeastNoiseFactor);
    shares[i] = unknowns[i] * down[i];
  }
  return shares;
}

}  // namespace

NoiseFactoring::NoiseFactoring(const NoiseEvidence& evidence, std::span<const NoiseSource> sources,
                               int sampleRate)
    : evidence_(&evidence), smears_(evidence.frames.size()) {
  // A mel band counts 1 in each step, and so do its bins together.
  const std::vector<Hertz> edges = MelFraming(sampleRate).bank.edges();
  const double bandMels = melOf(edges[1]) - melOf(edges[0]);
  const double stepsInFrame = static_cast<double>(evidence.steps.size()) / evidence.frames.size();
  for (Index bin = 0; bin < evidence.endBin; ++bin) {
    const Hertz frequency = bin * evidence.binWidth;
    melPlaces_.push_back((melOf(frequency) - melOf(edges[1])) / bandMels);
    binWeights_.push_back(static_cast<float>(bin < evidence.firstBin
                                                 ? 0
                                                 : stepsInFrame * melOf(evidence.binWidth) *
                                                       melDensityAt(frequency) / bandMels));
  }
  for (std::size_t frame = 0; frame < smears_.size(); ++frame) {
    for (const NoiseSource& source : sources) {
      const Smear& smear = smears_[frame].emplace_back(smearOf(source, evidence.frames[frame]));
      margin_ = std::max({margin_, -smear.first, smear.first + std::ssize(smear.taps)});
    }
  }
  margin_ += 2 * kLeakReach;
}

void NoiseFactoring::giveFirstPowers(std::span<NoiseSource> sources, std::span<const float> floors) const {
  for (NoiseSource& source : sources) {
    const std::vector<MelShare> shares = melSharesOf(source);
    double missing = 0;
    double ofFloor = 0;
    double gains = 1e-30;
    for (const NoiseStep& step : evidence_->steps) {
      gains += step.gain;
      for (const auto [band, share] : shares) {
        const float gap = std::abs(step.recorded.at(band) - step.tonal.at(band));
        // Where the note is quiet, what strays from the floor is the background's too.
        missing += step.gain > 0
                       ? share * (gap > kClearOfFloor * floors[band] ? gap - floors[band]
                                                                     : step.gain * (gap - floors[band]))
                       : 0;
        ofFloor += share * step.gain * floors[band];
      }
    }
    missing = std::max(missing, kLeastShareOfFloor * ofFloor);
    const double power = missing / gains * source.firstShare;
    source.powers.assign(evidence_->steps.size(), std::max(static_cast<float>(power), kLeastNoiseFactor));
  }
}

NoiseFactoring::Smear NoiseFactoring::smearOf(const NoiseSource& source, const LongFrame& frame) {
  if (source.follows != NoiseFollows::Pitch || frame.pitches.empty()) {
    return {};
  }
  // A band is narrow, so all of it moves about as far as its middle.
  const auto shiftOf = [middle = (source.firstBin + source.endBin()) / 2.0](const Weighted& pitch) {
    return std::clamp(middle * pitch.value, -kWidestSmear, kWidestSmear);
  };
  Smear smear{static_cast<Index>(std::floor(shiftOf(frame.pitches.front()))), {}};
  smear.taps.resize(static_cast<Index>(shiftOf(frame.pitches.back()) - smear.first) + 2);
  for (const Weighted& pitch : frame.pitches) {
    const double place = shiftOf(pitch) - smear.first;
    const auto tap = static_cast<Index>(place);
    smear.taps[tap] += static_cast<float>(pitch.weight * (tap + 1 - place));
    smear.taps[tap + 1] += static_cast<float>(pitch.weight * (place - tap));
  }
  return smear;
}

std::vector<NoiseFactoring::MelShare> NoiseFactoring::melSharesOf(const NoiseSource& source) const {
  std::array<float, kMelBands + 3> sums{};  // From two bands under the first.
  for (Index bin = source.firstBin; bin < source.endBin(); ++bin) {
    const double place = std::clamp<double>(melPlaces_[bin] + 2, 0, kMelBands + 1);
    const auto below = static_cast<Index>(place);
    const float power = source.spectrum[bin - source.firstBin];
    sums[below] += power * static_cast<float>(below + 1 - place);
    sums[below + 1] += power * static_cast<float>(place - below);
  }
  std::vector<MelShare> shares;
  for (Index band = 0; band < kMelBands; ++band) {
    if (sums.at(band + 2) > 0) {
      shares.push_back({band, sums.at(band + 2)});
    }
  }
  return shares;
}

std::vector<NoiseFactoring::SourcePulls> NoiseFactoring::pullsOfFrames(std::span<const NoiseSource> sources,
                                                                       Index first, Index end) const {
  const Index bins = evidence_->endBin;
  std::vector<SourcePulls> pulls;
  pulls.reserve(sources.size());
  for (const NoiseSource& source : sources) {
    pulls.push_back({Pulls(source.spectrum.size()), Pulls(source.powers.size())});
  }
  // Each has `margin_` spare bins to both sides.
  std::vector<float> noise(bins + 2 * margin_);
  std::vector<float> heard(bins);
  Pulls atFrame(noise.size());
  Pulls atNoise(noise.size());
  Pulls atSource(bins);
  std::vector<float> powers(sources.size());
  for (Index index = first; index < end; ++index) {
    const LongFrame& frame = evidence_->frames[index];
    std::ranges::fill(noise, 0.0F);
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const Smear& smear = smears_[index][i];
      powers[i] = dot(sources[i].gainsIn(frame), &sources[i].powers[frame.firstStep]);
      for (Index tap = 0; tap < std::ssize(smear.taps); ++tap) {
        vectorised<addTimes>(sources[i].spectrum.data(), powers[i] * smear.taps[tap],
                             std::ssize(sources[i].spectrum),
                             &noise[margin_ + sources[i].firstBin + smear.first + tap]);
      }
    }
    vectorised<leak>(&noise[margin_], bins, heard.data());
    vectorised<weighBins>(frame, heard.data(), binWeights_, &atFrame.up[margin_], &atFrame.down[margin_]);
    vectorised<leak>(&atFrame.up[margin_], bins, &atNoise.up[margin_]);
    vectorised<leak>(&atFrame.down[margin_], bins, &atNoise.down[margin_]);
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const Smear& smear = smears_[index][i];
      const Index count = std::ssize(sources[i].spectrum);
      const float* up = &atNoise.up[margin_ + sources[i].firstBin + smear.first];
      const float* down = &atNoise.down[margin_ + sources[i].firstBin + smear.first];
      if (smear.taps.size() > 1) {
        std::fill_n(atSource.up.begin(), count, 0.0F);
        std::fill_n(atSource.down.begin(), count, 0.0F);
        for (Index tap = 0; tap < std::ssize(smear.taps); ++tap) {
          vectorised<addTimes>(up + tap, smear.taps[tap], count, atSource.up.data());
          vectorised<addTimes>(down + tap, smear.taps[tap], count, atSource.down.data());
        }
        up = atSource.up.data();
        down = atSource.down.data();
      }
      const auto [powerUp, powerDown] = vectorised<gatherPulls>(
          up, down, sources[i].spectrum, powers[i], pulls[i].bins.up.data(), pulls[i].bins.down.data());
      vectorised<addTimes>(sources[i].gainsIn(frame).data(), powerUp, std::ssize(frame.gains),
                           &pulls[i].steps.up[frame.firstStep]);
      vectorised<addTimes>(sources[i].gainsIn(frame).data(), powerDown, std::ssize(frame.gains),
                           &pulls[i].steps.down[frame.firstStep]);
    }
  }
  return pulls;
}

void NoiseFactoring::addPullsOfSteps(std::span<const NoiseSource> sources, Index first, Index end,
                                     std::vector<SourcePulls>& pulls) const {
  std::vector<std::vector<MelShare>> shares(sources.size());
  std::ranges::transform(sources, shares.begin(),
                         [this](const NoiseSource& source) { return melSharesOf(source); });
  for (Index index = first; index < end; ++index) {
    const NoiseStep& step = evidence_->steps[index];
    std::array<float, kMelBands> heard = step.tonal;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      for (const auto [band, share] : shares[i]) {
        heard[band] += share * sources[i].gainIn(step) * sources[i].powers[index];
      }
    }
    std::array<float, kMelBands> up{};
    std::array<float, kMelBands> down{};
    for (Index band = 0; band < kMelBands; ++band) {
      down[band] = kWeightOfSteps / heard[band];
      up[band] = down[band] * step.recorded[band] / heard[band];
    }
    for (std::size_t i = 0; i < sources.size(); ++i) {
      for (const auto [band, share] : shares[i]) {
        pulls[i].steps.up[index] += share * sources[i].gainIn(step) * up[band];
        pulls[i].steps.down[index] += share * sources[i].gainIn(step) * down[band];
      }
    }
  }
}

void NoiseFactoring::improve(std::span<NoiseSource> sources) const {
  // Always in halves, so that the sums do not depend on the number of cores.
  const Index frames = std::ssize(evidence_->frames);
  const Index steps = std::ssize(evidence_->steps);
  std::array<std::vector<SourcePulls>, 2> halves;
  forEachInParallel(2, [&](Index half) {
    halves.at(half) = pullsOfFrames(sources, frames * half / 2, frames * (half + 1) / 2);
    addPullsOfSteps(sources, steps * half / 2, steps * (half + 1) / 2, halves.at(half));
  });
  auto& [pulls, later] = halves;
  for (std::size_t i = 0; i < pulls.size(); ++i) {
    for (const auto which : {&SourcePulls::bins, &SourcePulls::steps}) {
      for (const auto side : {&Pulls::up, &Pulls::down}) {
        std::vector<float>& sum = pulls[i].*which.*side;
        vectorised<addTimes>((later[i].*which.*side).data(), 1, std::ssize(sum), sum.data());
      }
    }
    NoiseSource& source = sources[i];
    source.binShares = applyPulls(source.spectrum, pulls[i].bins.up, pulls[i].bins.down);
    // Both pulls would put the source's size right, and only that on the powers may.
    amplify(source.spectrum, 1 / std::reduce(source.spectrum.begin(), source.spectrum.end(), 0.0));
    source.stepShares = applyPulls(source.powers, pulls[i].steps.up, pulls[i].steps.down);
  }
}

}  // namespace wavematch
