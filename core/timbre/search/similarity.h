#pragma once

#include "core/timbre/mfcc.h"
#include "core/timbre/principal_axes.h"

/// Finding like sounds by the distance between their MFCC trajectories (Ciglar 2009).
namespace wavematch {

struct SearchOptions {
  Index coefficients = 39;  ///< After the level.
  bool withLevel = false;
  bool lengthFilter = true;  ///< Skips what differs from the target's length by more than a tenth.
  /// Divides the n-th coefficient by √n. The finest ones follow the pitch more than the timbre.
  bool weighted = false;
};

/// Over the frames that both have, divided by the ratio of their lengths.
double distanceBetween(const Mfcc& a, const Mfcc& b, const SearchOptions& options);

struct Neighbour {
  Index index = 0;
  double distance = 0;
};

/// The nearest first.
std::vector<Neighbour> ranked(const Mfcc& target, std::span<const Mfcc> candidates,
                              const SearchOptions& options);

/// The target with its first `count` trajectories after the level running backwards.
Mfcc withOrderReversed(Mfcc target, Index count);

/// The difference plane: the target less `offsets`, a row for each coefficient after the level. Each row
/// is stretched over the target's length.
Mfcc withOffsets(Mfcc target, const Rows& offsets);

/// Cuts a recording at the peaks of its spectral flux, at least 50 ms apart.
std::vector<TimeRange> onsetSegments(const Signal& signal);

}  // namespace wavematch
