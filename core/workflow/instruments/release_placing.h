#pragma once

#include "core/instrument/placing.h"
#include "core/workflow/instruments/instrument_building.h"

namespace wavematch {

/// A release sample that has been matched.
struct HeardRelease {
  UnplacedNote note;
  const NoteSource* source = nullptr;
};

/// Gives each its key, its velocities, and the gain that keeps its level beside the notes of `built`, which
/// came from `sources`. One that serves more keys than it can reach is placed several times. Each has the
/// `root` at which it plays at its own speed, and no offset yet.
std::vector<UnplacedNote> placeReleases(std::span<const HeardRelease> releases, const BuiltInstrument& built,
                                        std::span<const NoteSource> sources);

/// How long a note should fade under these release samples, where the library does not say.
Seconds fadeUnder(std::span<const PlacedNote> releaseSamples);

}  // namespace wavematch
