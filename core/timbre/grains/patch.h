#pragma once

#include "core/synth/looped_sample.h"
#include "core/timbre/grains/grains.h"

/// A cluster's grains, shuffled and cross-faded into one sound (Bilous 2016).
namespace wavematch {

struct PatchOptions {
  bool equalPower = false;  ///< For noise, whose power dips in a linear fade.
  bool aligned = false;     ///< Each grain is moved into step with the one before, and all are equally loud.
  bool tuned = false;       ///< Each pitched grain is resampled to one pitch.
  std::optional<Hertz> pitch{};  ///< That pitch; by default the cluster's own.
  std::uint32_t seed = 1;
};

/// Each grain once, overlapping its neighbours by half. The outer ends are not faded.
Signal patchOf(const Grains& grains, Index cluster, const PatchOptions& options);

/// A patch of one to ten seconds, for which the grains are repeated or thinned, with a seamless loop.
/// Without a pitch it counts as middle C.
LoopedSample loopedPatchOf(const Grains& grains, Index cluster, const PatchOptions& options);

}  // namespace wavematch
