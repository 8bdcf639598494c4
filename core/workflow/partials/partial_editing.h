#pragma once

#include <optional>

#include "core/model/layers.h"
#include "core/model/stereo.h"

/// Changing some partials over a stretch of time. A change fades in and out within that stretch. A harmonic
/// of the cycle becomes an overtone, and the blur that the noise has on a partial goes with it.
namespace wavematch {

struct PartialPick {
  PartialKeys keys{};
  TimeRange times{};  ///< Empty for the whole note.

  bool operator==(const PartialPick&) const = default;
};

struct PartialChange {
  double gain = 1;
  Cents interval = 0;          ///< No partial is raised to half the sample rate.
  std::optional<Side> side{};  ///< The one channel that the gain is for. The channels share their tuning.
};

/// A resonance that is silenced throughout leaves the note. An overtone stays, or its harmonic would sound
/// again.
Note withPartialsChanged(const Note& note, const PartialPick& pick, const PartialChange& change);

/// `mix`, such that only the pick is heard of `note`; or with no such solo, if the pick is empty.
Mix withPickAlone(Mix mix, const Note& note, const PartialPick& pick);

}  // namespace wavematch
