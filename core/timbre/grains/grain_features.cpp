#include "core/timbre/grains/grain_features.h"

#include <numeric>

#include "core/dsp/spline.h"
#include "core/timbre/descriptors/descriptors.h"

namespace wavematch {
namespace {

constexpr double kYinThreshold = 0.15;

/// Slaney's 42 edges: 13 evenly spaced, then a constant ratio.
std::vector<Hertz> slaneyEdges() {
  std::vector<Hertz> edges(kMelBands + 2);
  for (Index i = 0; i < std::ssize(edges); ++i) {
    edges[i] = i < 13 ? (400 + 200.0 * i) / 3 : edges[i - 1] * 1.0711703;
  }
  return edges;
}

std::vector<Hertz> geometricEdges(Index filters, Hertz low, Hertz high) {
  std::vector<Hertz> edges(filters + 2);
  for (Index i = 0; i < std::ssize(edges); ++i) {
    edges[i] = low * std::pow(high / low, i / (filters + 1.0));
  }
  return edges;
}

}  // namespace

Frames grainFramesAt(int sampleRate) {
  return nearestWhole(kGrainLength * sampleRate);
}

std::optional<Hertz> yinPitch(std::span<const float> samples, int sampleRate) {
  const Index size = std::ssize(samples);
  RealFft fft(powerOfTwoAtLeast(1.5 * size + 2));
  copyPadded(samples, 0, fft.samples());
  fft.forward();
  std::ranges::transform(fft.bins(), fft.bins().begin(),
                         [&](Complex bin) { return powerOf(bin) / static_cast<float>(fft.size()); });
  fft.inverse();
  // The mean squared difference over the samples that a lag leaves.
  Row differences(size / 2 + 1);
  double energies = 2 * energyOf(samples);
  double sum = 0;
  bool dipped = false;
  for (Index lag = 1; lag <= size / 2; ++lag) {
    energies -= square(samples[lag - 1]) + square(samples[size - lag]);
    differences[lag] = std::max(0.0, energies - 2 * fft.samples()[lag]) / (size - lag);
    if (dipped && differences[lag] >= differences[lag - 1]) {
      return sampleRate /
             (lag - 1 + parabolaVertex(differences[lag - 2], differences[lag - 1], differences[lag]).offset);
    }
    sum += differences[lag];
    dipped = lag * differences[lag] < kYinThreshold * sum;
  }
  return std::nullopt;
}

GrainMeter::GrainMeter(int sampleRate)
    : size_(grainFramesAt(sampleRate)),
      binWidth_(static_cast<double>(sampleRate) / size_),
      analyser_(size_),
      melBank_(slaneyEdges(), size_, sampleRate),
      logBank_(geometricEdges(13, binWidth_, sampleRate / 2.0), size_, sampleRate),
      fineBank_(geometricEdges(100, binWidth_, sampleRate / 2.0), size_, sampleRate) {}

void GrainMeter::take(std::span<const float> grain, std::optional<Hertz> pitch) {
  grain_ = grain;
  power_ = analyser_.at(grain, 0);
  pitch_ = pitch;
}

Row GrainMeter::bandsOf(const TriangleBank& bank) const {
  std::vector<float> bands(bank.size());
  bank.apply(power_, bands);
  for (Index band = 0; band < bank.size(); ++band) {
    if (std::floor(bank.edges()[band] / binWidth_) + 1 >= bank.edges()[band + 2] / binWidth_) {
      bands[band] = power_[nearestWhole(bank.edges()[band + 1] / binWidth_)];  // It covers no bin.
    }
  }
  return {bands.begin(), bands.end()};
}

Row GrainMeter::binergies() const {
  Row bands(20);
  const Index width = std::ssize(power_) / 20;
  for (Index bin = 0; bin < 20 * width; ++bin) {
    bands[bin / width] += power_[bin] * (1 - std::abs(2 * (bin % width + 0.5) / width - 1));
  }
  return bands;
}

Row GrainMeter::shape() const {
  // Rounding errors would outweigh a pure tone in the fourth moment.
  const float faintest = 1e-11F * peakOf(power_);
  const auto moment = [&](Hertz about, int order) {
    double sum = 0;
    double weights = 1e-300;
    for (Index bin = 0; bin < std::ssize(power_); ++bin) {
      const double weight = power_[bin] > faintest ? std::sqrt(power_[bin]) : 0;
      const double gap = bin * binWidth_ - about;
      sum += weight * std::array{gap, gap * gap, gap * gap * gap, square(gap * gap)}[order - 1];
      weights += weight;
    }
    return sum / weights;
  };
  const Hertz centroid = moment(0, 1);
  const Hertz spread = std::sqrt(moment(centroid, 2));
  return spread == 0 ? Row{centroid, 0, 0, 0}
                     : Row{centroid, spread, moment(centroid, 3) / std::pow(spread, 3),
                           moment(centroid, 4) / std::pow(spread, 4) - 3};
}

Row GrainMeter::harmonicRatios() const {
  if (!pitch_ || 5 * *pitch_ >= (std::ssize(power_) - 1) * binWidth_) {
    return {};
  }
  const double floor = 1e-6 * peakOf(power_) + 1e-30;
  const auto powerAt = [&, bins = *pitch_ / binWidth_](int harmonic) {
    return std::max<double>(floor, power_[nearestWhole(harmonic * bins)]);
  };
  return {powerAt(2) / powerAt(1), powerAt(3) / powerAt(1), powerAt(4) / powerAt(1), powerAt(5) / powerAt(1)};
}

Row GrainMeter::measure(Feature feature) const {
  switch (feature) {
    case Feature::Mfcc: {
      const Cepstrum cepstrum = cepstrumOf(power_, melBank_);
      return {cepstrum.begin(), cepstrum.begin() + 13};
    }
    case Feature::Binergies:
      return binergies();
    case Feature::LogBinergies:
      return bandsOf(logBank_);
    case Feature::XBins:
      return bandsOf(fineBank_);
    case Feature::Crossings:
      return {std::transform_reduce(grain_.begin() + 1, grain_.end(), grain_.begin(), 0.0, std::plus(),
                                    [](float a, float b) { return (a < 0) != (b < 0) ? 1.0 : 0.0; }) /
              size_};
    case Feature::Shape:
      return shape();
    case Feature::Rolloff:
      return {rolloffOf(power_, binWidth_, 0.99)};
    case Feature::HarmonicRatios:
      return harmonicRatios();
    case Feature::Rms:
      break;
  }
  return {rmsOf(grain_)};
}

}  // namespace wavematch
