#include "core/analysis/pitch/period_finder.h"

#include <numeric>

#include "core/analysis/pitch/pitch_finder.h"
#include "core/dsp/fft.h"
#include "core/dsp/resample.h"
#include "core/dsp/spline.h"
#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

constexpr double kUnpitchedAbove = 0.5;  // The difference at the period, from 0 (exact) to 1 (noise).

constexpr double kUnanimous = 0.95;  // If half the places are this clear, the rest cannot outvote them.

/// A lag at which a stretch nearly repeats.
struct Dip {
  double lag = 0;
  double difference = 0;
};

/// Finds the lags at which a window repeats.
class DipFinder {
 public:
  DipFinder(Index window, Index longestLag, double shortestLag)
      : window_(window),
        longestLag_(longestLag),
        shortestLag_(shortestLag),
        fft_(powerOfTwoAtLeast(window + longestLag + kMargin)),
        energies_(window + 1),
        differences_(longestLag + 2 * kMargin),
        means_(longestLag + 1) {}

  std::vector<Dip> dipsOf(std::span<const float> samples) {
    measureDifferences(samples);
    std::vector<Dip> dips;
    for (Index lag = std::max<Index>(2, nearestWhole(shortestLag_)); lag < longestLag_; ++lag) {
      const float here = differenceAt(lag);
      if (here < differenceAt(lag - 1) && here <= differenceAt(lag + 1) && here < means_[lag]) {
        dips.push_back(refined(lag));
      }
    }
    return dips;
  }

 private:
  static constexpr Index kMargin = 10;  // Room for the interpolator, under lag 0 too.

  float differenceAt(Index lag) const { return differences_[kMargin + lag]; }

  void measureDifferences(std::span<const float> samples) {
    for (Index i = 0; i < window_; ++i) {
      energies_[i + 1] = energies_[i] + square(samples[i]);
    }
    copyPadded(samples, 0, fft_.samples());
    fft_.forward();
    for (Complex& bin : fft_.bins()) {
      bin = powerOf(bin) / static_cast<float>(fft_.size());
    }
    fft_.inverse();
    for (Index i = 0; i < std::ssize(differences_); ++i) {
      const Index lag = std::min(std::abs(i - kMargin), window_ - 1);
      // Normalised by the geometric mean, so that a decay is no difference.
      const double scale = std::sqrt(energies_[window_ - lag] * (energies_[window_] - energies_[lag]));
      differences_[i] =
          scale > 1e-6 * energies_[window_] ? static_cast<float>(1 - fft_.samples()[lag] / scale) : 1;
    }
    double sum = 0;
    for (Index lag = 1; lag <= longestLag_; ++lag) {
      sum += differenceAt(lag);
      means_[lag] = static_cast<float>(sum / lag);
    }
  }

  /// A bright tone's dip is narrower than a sample, so its depth needs band-limited interpolation.
  Dip refined(Index lag) const {
    constexpr double kStep = 0.2;
    double at = lag + parabolaVertex(differenceAt(lag - 1), differenceAt(lag), differenceAt(lag + 1)).offset;
    const auto value = [&](double offset) { return interpolate(differences_, kMargin + at + offset); };
    const ParabolaVertex vertex = parabolaVertex(value(-kStep), value(0), value(kStep));
    at += kStep * vertex.offset;
    return {at, std::max(0.0, vertex.value) / means_[lag]};
  }

  Index window_;
  Index longestLag_;
  double shortestLag_;
  RealFft fft_;
  std::vector<double> energies_;
  std::vector<float> differences_;
  std::vector<float> means_;
};

/// The shortest lag that repeats nearly as well as any: a longer one is mostly a multiple of it.
std::optional<Dip> periodAmong(const std::vector<Dip>& dips) {
  if (dips.empty()) {
    return std::nullopt;
  }
  const double least = std::ranges::min(dips, {}, &Dip::difference).difference;
  const double enough = least + std::min(0.15, 0.02 + 2.5 * least);
  const Dip first = *std::ranges::find_if(dips, [&](Dip dip) { return dip.difference <= enough; });
  return first.difference < kUnpitchedAbove ? std::optional(first) : std::nullopt;
}

/// The middle of the largest group of like votes. Values are in cents.
Period mostAgreed(const std::vector<Weighted>& votes, Index voters) {
  std::vector<Weighted> largest;
  double largestWeight = 0;
  for (const Weighted& centre : votes) {
    std::vector<Weighted> group;
    double weight = 0;
    for (const Weighted& vote : votes) {
      if (std::abs(vote.value - centre.value) < kSamePitch) {
        group.push_back(vote);
        weight += vote.weight;
      }
    }
    if (weight > largestWeight) {
      largestWeight = weight;
      largest = std::move(group);
    }
  }
  return {ratioOfCents(weightedMedian(std::move(largest))), largestWeight / voters};
}

}  // namespace

std::vector<Frames> loudPlacesOf(const Signal& signal, Index count) {
  const Frames block = std::max(1, signal.sampleRate / 200);
  std::vector<double> levels;
  for (Frames first = 0; first < signal.frames(); first += block) {
    const auto samples = std::span(signal.samples).subspan(first, std::min(block, signal.frames() - first));
    levels.push_back(std::sqrt(dot(samples, samples.data()) / static_cast<float>(samples.size())));
  }
  if (levels.empty()) {
    return {};
  }
  // A long noisy silence must not outvote the note.
  const double floor = 0.03 * std::ranges::max(levels);
  for (double& level : levels) {
    level = std::max(0.0, level - floor);
  }
  std::partial_sum(levels.begin(), levels.end(), levels.begin());
  std::vector<Frames> places;
  for (Index i = 0; i < count && levels.back() > 0; ++i) {
    const auto at = std::ranges::lower_bound(levels, levels.back() * (i + 0.5) / count);
    places.push_back((at - levels.begin()) * block + block / 2);
  }
  return places;
}

std::optional<Period> findPeriod(const Signal& signal, std::span<const Frames> places) {
  const double rate = signal.sampleRate;
  const Index window = std::min<Index>(signal.frames(), nearestWhole(3 * rate / kLowestPitch));
  if (window < 16 || places.empty()) {
    return std::nullopt;
  }
  DipFinder finder(window, std::min<Index>(window / 2, nearestWhole(rate / kLowestPitch)),
                   rate / kHighestPitch);
  std::vector<Weighted> votes;
  const auto askEveryOther = [&](std::size_t from) {
    for (std::size_t i = from; i < places.size(); i += 2) {
      const Frames first = std::clamp<Frames>(places[i] - window / 2, 0, signal.frames() - window);
      if (const auto period = periodAmong(finder.dipsOf(std::span(signal.samples).subspan(first, window)))) {
        votes.push_back({centsBetween(1, rate / period->lag), 1 - period->difference});
      }
    }
  };
  askEveryOther(0);
  if (const Period early = mostAgreed(votes, (std::ssize(places) + 1) / 2); early.clarity > kUnanimous) {
    return early;
  }
  askEveryOther(1);
  // A cymbal repeats by chance in a place or two.
  if (4 * votes.size() < places.size()) {
    return std::nullopt;
  }
  return mostAgreed(votes, std::ssize(places));
}

}  // namespace wavematch
