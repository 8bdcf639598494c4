#include "core/workflow/instruments/chosen_notes.h"

#include <ranges>

namespace wavematch {

NoteIndices indicesOf(const Instrument& instrument, const NoteFilter& filter) {
  const std::vector<Placement> placements = placementsOf(instrument);
  NoteIndices notes;
  for (Index i = 0; i < std::ssize(placements); ++i) {
    const auto holds = [key = placements[i].key](KeyRange keys) {
      return keys.low <= key && key <= keys.high;
    };
    if ((filter.keys.empty() || std::ranges::any_of(filter.keys, holds)) &&
        (filter.dynamics.empty() ||
         filter.dynamics.contains(layerOf(placements[i].velocities, placements)))) {
      notes.insert(i);
    }
  }
  return notes;
}

bool shareOneDynamic(const Instrument& instrument, const NoteIndices& notes) {
  const auto velocitiesOf = [&](Index i) { return instrument.notes.at(i).placement.velocities; };
  return std::ranges::adjacent_find(notes, std::not_equal_to(), velocitiesOf) == notes.end();
}

Instrument withNotesMoved(Instrument instrument, const NoteIndices& notes, Placement from, Placement to) {
  int steps = to.key - from.key;
  for (const Index i : notes) {
    const int key = instrument.notes.at(i).placement.key;
    steps = std::clamp(steps, -key, kHighestKey - key);
  }
  for (const Index i : notes) {
    const auto [key, velocities] = instrument.notes[i].placement;
    instrument = withNoteMoved(std::move(instrument), i,
                               {key + steps, velocities == from.velocities ? to.velocities : velocities});
  }
  return instrument;
}

Instrument withGainsRaised(Instrument instrument, const NoteIndices& notes, Decibels rise) {
  for (const Index i : notes) {
    Decibels& gain = instrument.notes.at(i).gain;
    gain = std::clamp(gain + rise, -kLargestNoteGain, kLargestNoteGain);
  }
  return instrument;
}

Instrument withNotesHeld(Instrument instrument, const NoteIndices& notes, std::optional<bool> held) {
  for (const Index i : notes) {
    const Sustain before = instrument.notes.at(i).note->sustain;
    instrument =
        withSustain(std::move(instrument), i, {held, !held && before.held ? TimeRange() : before.loop});
  }
  return instrument;
}

Instrument withPitchesConfirmed(Instrument instrument, const NoteIndices& notes) {
  for (const Index i : notes) {
    instrument.notes.at(i).doubtfulPitch = false;
  }
  return instrument;
}

Instrument withoutNotes(Instrument instrument, const NoteIndices& notes) {
  for (const Index i : std::views::reverse(notes)) {
    instrument.notes.erase(instrument.notes.begin() + i);
  }
  return instrument;
}

}  // namespace wavematch
