#pragma once

#include "core/synth/gliding_gain.h"
#include "core/synth/shaped_table.h"

namespace wavematch {

/// A band sounds fully while its top lies under this share of half the sample rate.
inline constexpr double kHighestWholeBand = 0.98;

/// Renders the bands of noise that have a spectrum. Those that run on one clock are mixed knot by knot, so
/// that dozens of them cost only a few readings of a spline. Only the constructor allocates.
class ShapedNoise {
 public:
  ShapedNoise(const Noise& noise, int sampleRate, NoiseLoops loops = NoiseLoops::Long);

  /// What a band follows, over a block.
  struct Clock {
    const double* readings;  ///< One for each time, padded for the kernels. They rise.
    double highestRate;      ///< Readings in a second.
    double scale = 1;        ///< Multiplies both.
    Seconds lead = 0;        ///< Of the noise, which is read so much further on.
  };
  /// In the order of `NoiseFollows`.
  using Clocks = std::array<Clock, 3>;

  /// Adds at most a block. The last bits of a sample depend on where the block begins and ends.
  /// `bookmarks` are for the first bands.
  void addTo(std::span<float> out, std::span<const Seconds> times, const Clocks& clocks,
             const NoiseGains& gains = {}, std::span<Synth::Bookmark> bookmarks = {}) const;

 private:
  struct Band {
    Index index;  ///< Among those of the noise.
    Hertz high;
    Curve level;
    std::shared_ptr<const ShapedTable> table;
    double share;  ///< A band that is only partly like itself is read twice...
    Index lead;    ///< ...the second time so many knots ahead.
  };
  struct Group {
    NoiseFollows follows;
    double speed;
    double knotRate;
    std::vector<float>
        pulse;  ///< Empty, or the knots of a B-spline, as `kernels::TableKind::Knots` has them.
    std::vector<Band> bands{};
  };

  /// How much of a band sounds: it fades as its top nears half the sample rate.
  double roomFor(const Band& band, double speed) const;
  void addGroup(const Group& group, std::span<float> out, std::span<const Seconds> times, Clock clock,
                Clock cycles, const NoiseGains& gains, std::span<Synth::Bookmark> bookmarks) const;

  std::vector<Group> groups_;
  Hertz nyquist_;
};

}  // namespace wavematch
