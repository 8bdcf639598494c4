#pragma once

#include "core/analysis/recording.h"

/// A pitch that was heard, against what a library says of it.
namespace wavematch {

/// Whether they lie on one key, with room for a note that is out of tune.
bool isOnSameKey(Hertz pitch, Hertz other);

/// The first of `pitches` on the key of `expected`.
std::optional<Hertz> pitchOnKeyOf(std::span<const Hertz> pitches, Hertz expected);

/// The recording's pitch near `expected`, if it can be heard so: that was in doubt anyway, or a partial lies
/// there, under the pitch that was found.
std::optional<Hertz> pitchBorneOut(const Recording& recording, Hertz expected);

struct HeardPitch {
  std::optional<Hertz> pitch{};
  std::vector<Hertz> others{};  ///< As a recording has them.
  std::optional<int> named{};   ///< As `NameClues` has its key.
};

/// What its name and its neighbours lead one to expect of each note of a library, in the order of the files.
std::vector<std::optional<Hertz>> expectedPitchesOf(std::span<const HeardPitch> notes);

}  // namespace wavematch
