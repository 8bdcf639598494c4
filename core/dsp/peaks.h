#pragma once

#include <limits>

#include "core/dsp/signal.h"

namespace wavematch {

/// The lowest and highest of some samples.
struct Extent {
  float low = std::numeric_limits<float>::infinity();
  float high = -std::numeric_limits<float>::infinity();

  bool empty() const { return low > high; }
  void include(Extent other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  bool operator==(const Extent&) const = default;
};

Extent extentOf(std::span<const float> samples);

/// Samples with their extremes cached block by block, so that a plot's cost follows its width.
class PeakedSamples {
 public:
  PeakedSamples() = default;
  explicit PeakedSamples(std::vector<float> samples);

  std::span<const float> samples() const { return samples_; }

  /// Exact, over the frames from `begin` up to `end` that exist.
  Extent extent(Frames begin, Frames end) const;

  /// Lets `write` fill the frames from `begin` up to `end`, then renews their extremes.
  template <typename Write>
  void rewrite(Frames begin, Frames end, Write write) {
    write(std::span(samples_).subspan(begin, end - begin));
    renew(begin, end);
  }

 private:
  void renew(Frames begin, Frames end);

  std::vector<float> samples_;
  std::vector<Extent> blocks_;
};

}  // namespace wavematch
