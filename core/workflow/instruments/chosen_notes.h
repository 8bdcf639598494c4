#pragma once

#include <set>

#include "core/model/instrument.h"

/// Several notes of an instrument at once.
namespace wavematch {

using NoteIndices = std::set<Index>;

struct KeyRange {
  int low = 0;
  int high = kHighestKey;
};

/// An empty list lets every note through.
struct NoteFilter {
  std::vector<KeyRange> keys{};
  std::set<int> dynamics{};  ///< As `layerOf` counts them.
};

NoteIndices indicesOf(const Instrument& instrument, const NoteFilter& filter = {});

/// Whether all of them have the same velocities.
bool shareOneDynamic(const Instrument& instrument, const NoteIndices& notes);

/// All move by as many keys as lie between `from` and `to`, or as far as the map allows. Those with the
/// velocities of `from` get those of `to`.
Instrument withNotesMoved(Instrument instrument, const NoteIndices& notes, Placement from, Placement to);

/// Each gain stays within its limits.
Instrument withGainsRaised(Instrument instrument, const NoteIndices& notes, Decibels rise);

/// None is automatic, which forgets a loop that the user has marked.
Instrument withNotesHeld(Instrument instrument, const NoteIndices& notes, std::optional<bool> held);

Instrument withPitchesConfirmed(Instrument instrument, const NoteIndices& notes);

Instrument withoutNotes(Instrument instrument, const NoteIndices& notes);

}  // namespace wavematch
