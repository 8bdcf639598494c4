#include "core/timbre/search/similarity.h"

#include "core/dsp/spline.h"
#include "core/dsp/statistics.h"
#include "core/dsp/stft.h"

namespace wavematch {
namespace {

constexpr Seconds kFluxStep = 0.01;

/// The rise of the magnitudes from frame to frame. Frame t ends at t + 1 steps.
Row risesOf(const Signal& signal) {
  const double hop = kFluxStep * signal.sampleRate;
  const Index size = powerOfTwoAtLeast(4 * hop);
  PowerAnalyser analyser(size);
  std::vector<float> held(size / 2 + 1);
  Row rises(static_cast<Index>(signal.frames() / hop) + 1);
  for (Index t = 0; t < std::ssize(rises); ++t) {
    const std::span<const float> power = analyser.at(signal.samples, nearestWhole(t * hop) - size / 2);
    for (std::size_t bin = 0; bin < held.size(); ++bin) {
      const float magnitude = std::sqrt(power[bin]);
      rises[t] += std::max(0.0F, magnitude - held[bin]);
      // It sinks slowly, so that the ripple of a low note or a vibrato is no rise.
      held[bin] = std::max(magnitude, 0.93F * held[bin]);
    }
  }
  return rises;
}

}  // namespace

double distanceBetween(const Mfcc& a, const Mfcc& b, const SearchOptions& options) {
  double sum = 0;
  for (Index t = 0; t < std::min(a.size(), b.size()); ++t) {
    for (Index q = options.withLevel ? 0 : 1; q <= std::min(options.coefficients, kMelBands - 1); ++q) {
      sum += square(a.frames[t][q] - b.frames[t][q]) / (options.weighted ? std::max<Index>(1, q) : 1);
    }
  }
  return std::sqrt(sum) * std::max(a.length, b.length) / std::max<Frames>(1, std::min(a.length, b.length));
}

std::vector<Neighbour> ranked(const Mfcc& target, std::span<const Mfcc> candidates,
                              const SearchOptions& options) {
  std::vector<Neighbour> neighbours;
  for (Index i = 0; i < std::ssize(candidates); ++i) {
    if (!options.lengthFilter || 10 * std::abs(candidates[i].length - target.length) <= target.length) {
      neighbours.push_back({i, distanceBetween(target, candidates[i], options)});
    }
  }
  std::ranges::stable_sort(neighbours, {}, &Neighbour::distance);
  return neighbours;
}

Mfcc withOrderReversed(Mfcc target, Index count) {
  for (Index t = 0; t < target.size() / 2; ++t) {
    std::ranges::swap_ranges(std::span(target.frames[t]).subspan(1, count),
                             std::span(target.frames[target.size() - 1 - t]).subspan(1, count));
  }
  return target;
}

Mfcc withOffsets(Mfcc target, const Rows& offsets) {
  for (Index q = 0; q < std::min(std::ssize(offsets), kMelBands - 1); ++q) {
    for (Index t = 0; t < target.size() && !offsets[q].empty(); ++t) {
      target.frames[t][q + 1] -= static_cast<float>(
          valueBetween(offsets[q], (t + 0.5) * std::ssize(offsets[q]) / target.size() - 0.5));
    }
  }
  return target;
}

std::vector<TimeRange> onsetSegments(const Signal& signal) {
  const Row rises = risesOf(signal);
  const auto around = [&](Index t, Index reach) {
    return Row(rises.begin() + std::max<Index>(0, t - reach),
               rises.begin() + std::min(std::ssize(rises), t + reach + 1));
  };
  const double least = 0.03 * std::ranges::max(rises);
  std::vector<TimeRange> segments;
  for (Index t = 0; t + 5 < std::ssize(rises); ++t) {
    // The flux peaks as the window's steep side meets the onset.
    const Seconds time = std::max(0.0, (t - 0.5) * kFluxStep);
    if (rises[t] > least && rises[t] == std::ranges::max(around(t, 5)) &&
        rises[t] > least + 3 * median(around(t, 20)) &&
        (segments.empty() || time - segments.back().start >= 0.05)) {
      if (!segments.empty()) {
        segments.back().end = time;
      }
      segments.push_back({time, signal.duration()});
    }
  }
  return segments;
}

}  // namespace wavematch
