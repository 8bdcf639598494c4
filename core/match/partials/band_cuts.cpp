#include "core/match/partials/band_cuts.h"

#include <map>

#include "core/dsp/complex_fft.h"
#include "core/dsp/parallel.h"

namespace wavematch {
namespace {

constexpr double kLowBandRate = 800;  // Samples a second.

Index quickSize(double atLeast) {
  const Index size = powerOfTwoAtLeast(atLeast);
  const Index eighths = nearestWhole(std::ceil(8 * atLeast / size));
  return eighths <= 6 ? size / 8 * eighths : size;
}

/// Rises from 0 at −1 to 1 at 1, within 1e-4 of half a sine.
float rampAt(double place) {
  const auto x = static_cast<float>(std::clamp(place, -1.0, 1.0));
  return 0.5F + x * (0.78516F + x * x * (-0.32110F + x * x * 0.03594F));
}

/// How many samples a cut needs over the whole span.
Index samplesFor(const BandCut& cut, Seconds duration) {
  const Index reach =
      std::max(std::abs(cut.centre - cut.first), std::abs(cut.first + cut.count - cut.centre));
  // The low, loud bands get samples close enough to follow the amplitude curve through an attack.
  return quickSize(std::max({16.0, 2.2 * reach, cut.harmonic < 16 ? kLowBandRate * duration : 0}));
}

}  // namespace

Index paddedSizeOf(const Sound& sound, Hertz pitch) {
  return quickSize(1.02 * sound.frames() + 8 * sound.sampleRate() / std::clamp(pitch, 10.0, 100.0));
}

std::vector<Seconds> BandClock::timesOf(Index count, Index first, Index end) const {
  std::vector<double> readings(end - first);
  for (Index i = first; i < end; ++i) {
    readings[i - first] = origin + span * i / count;
  }
  return timeOf.sampled(readings, outerSlope);
}

ChannelSpectra::ChannelSpectra(Index channels, Index size) {
  while (std::ssize(ffts_) < channels) {
    ffts_.emplace_back(size);
  }
}

void ChannelSpectra::transform(const Sound& sound) {
  forEachInParallel(channels(), [&](Index i) {
    copyPadded(sound.channels[i].samples, 0, ffts_[i].samples());
    ffts_[i].forward();
  });
}

std::vector<float> ChannelSpectra::power() {
  std::vector<float> values(ffts_.front().bins().size());
  ffts_.front().powers(values);
  for (Index channel = 1; channel < channels(); ++channel) {
    std::ranges::transform(ffts_[channel].bins(), values, values.begin(),
                           [](Complex bin, float sum) { return sum + powerOf(bin); });
  }
  return values;
}

BandCut ChannelSpectra::take(int harmonic, Index centre, BandEdges edges) {
  const auto& [low, high, lowFade, highFade] = edges;
  BandCut cut{harmonic, centre, std::max<Index>(1, nearestWhole(low - lowFade))};
  const Index end = std::min(static_cast<Index>(std::ceil(high + highFade)), ffts_.front().size() / 2);
  std::vector<float> shares(std::max<Index>(0, end - cut.first));
  const double lowSlope = 1 / (lowFade + 1e-9);
  const double highSlope = 1 / (highFade + 1e-9);
  for (Index i = 0; i < std::ssize(shares); ++i) {
    const auto bin = static_cast<double>(cut.first + i);
    shares[i] = rampAt((bin - low + 1e-9) * lowSlope) * rampAt((high - bin) * highSlope);
  }
  cut.count = std::ssize(shares);
  for (RealFft& fft : ffts_) {
    std::vector<Complex>& taken = cut.bins.emplace_back(cut.count);
    const std::span<Complex> bins = fft.bins();
    for (Index i = 0; i < cut.count; ++i) {
      taken[i] = bins[cut.first + i] * shares[i];
      bins[cut.first + i] -= taken[i];
    }
  }
  return cut;
}

Index strongestBin(std::span<const float> power, double low, double high) {
  const auto at = [&](double bin) {
    return power.begin() + std::clamp<Index>(nearestWhole(bin), 0, std::ssize(power) - 1);
  };
  return std::max_element(at(low), at(high) + 1) - power.begin();
}

void CutBands::add(const BandClock& clock, std::vector<BandCut> cuts) {
  std::map<Index, std::shared_ptr<const Sampling>> samplings;
  for (BandCut& cut : cuts) {
    const Index size = samplesFor(cut, clock.duration);
    std::shared_ptr<const Sampling>& sampling = samplings[size];
    if (!sampling) {
      const std::vector<Seconds> times = clock.timesOf(size, 0, size);
      const auto begin = std::ranges::lower_bound(times, 0.0);
      sampling = std::make_shared<const Sampling>(
          Sampling{size, begin - times.begin(), {begin, std::ranges::upper_bound(times, clock.duration)}});
    }
    if (sampling->times.size() >= 2) {
      const double ratio = cut.centre / clock.span;
      const Complex turn(std::polar(2.0 / clock.size, -kTwoPi * wrapped(ratio * clock.origin)));
      entries_.push_back({std::move(cut), ratio, turn, sampling});
    }
  }
}

void CutBands::removeHarmonic(int harmonic) {
  std::erase_if(entries_, [harmonic](const Entry& entry) { return entry.cut.harmonic == harmonic; });
}

Index CutBands::samples() const {
  Index count = 0;
  for (const Entry& entry : entries_) {
    count += std::ssize(entry.sampling->times);
  }
  return count;
}

PartialBand CutBands::bandOf(Index index, Index channel) const {
  const auto& [cut, ratio, turn, sampling] = entries_[index];
  const Index size = sampling->size;
  // The forward transform of the bins in reverse is their inverse.
  const FftBuffer bins(size);
  for (Index i = 0; i < cut.count; ++i) {
    const Index offset = cut.first + i - cut.centre;
    bins.values()[offset > 0 ? size - offset : -offset] = cut.bins[channel][i] * turn;
  }
  const FftBuffer values(size);
  ComplexFft(size).transform(bins.values().data(), values.values().data());
  const std::span within = values.values().subspan(sampling->first, sampling->times.size());
  return {cut.harmonic, ratio, sampling->times, {within.begin(), within.end()}};
}

}  // namespace wavematch
