#pragma once

#include <cstdint>
#include <optional>

#include "core/timbre/mfcc.h"
#include "core/timbre/principal_axes.h"

/// Hearing and reducing MFCC trajectories (Ciglar 2009). Sounds come out at `kMfccRate`.
namespace wavematch {

/// Seeded noise with these trajectories. It has no pitch.
Signal noiseWith(const Mfcc& mfcc, std::uint32_t seed = 1);

enum class MorphOrder : std::uint8_t {
  Upward,    ///< From the level and the broad shape.
  Downward,  ///< From the finest detail.
};

/// `from` with `count` trajectories of `to`, over their common length.
Mfcc morphed(Mfcc from, const Mfcc& to, Index count, MorphOrder order);

/// For each frame of `from`, the gains of the 40 bands that take it to `to`, within ±24 dB. Past the end
/// of `to` the last ones hold.
std::vector<Cepstrum> transferGains(const Mfcc& from, const Mfcc& to);
/// The sound under the gains that take its trajectories to `to`.
Signal transferred(const Signal& sound, const Mfcc& to);

/// A smaller model of the trajectories.
struct Reduction {
  Index coefficients = kMelBands;  ///< The rest become zero.
  double step = 0;                 ///< Values are rounded to multiples of it, unless it is 0.
  Index stride = 1;                ///< Only every so many frames are kept, and joined by straight lines.
};
Mfcc reduced(Mfcc mfcc, const Reduction& reduction);

/// Of each trajectory about its own straight line; nothing with fewer than three frames.
std::optional<Row> detrendedVariances(const Mfcc& mfcc);

struct CorpusVariance {
  Row mean;
  Row variance;  ///< Of the sounds' variances.
};
CorpusVariance varianceOver(std::span<const Mfcc> corpus);

}  // namespace wavematch
