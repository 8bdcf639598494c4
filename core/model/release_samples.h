#pragma once

#include "core/model/instrument.h"

namespace wavematch {

/// In semitones each way.
inline constexpr int kReachOfReleaseSample = 12;

/// The notes come first. `Whole` is `Instrument`, with or without `const`.
template <typename Whole>
auto notesAndReleaseSamplesOf(Whole& instrument) {
  std::vector<decltype(instrument.notes.data())> all;
  all.reserve(instrument.notes.size() + instrument.releaseSamples.size());
  for (auto* list : {&instrument.notes, &instrument.releaseSamples}) {
    for (auto& placed : *list) {
      all.push_back(&placed);
    }
  }
  return all;
}

/// The note that a release sample in this place ends: the nearest in key, and then in velocity. There must be
/// a note.
inline Index noteEndedAt(Placement place, std::span<const PlacedNote> notes) {
  const auto distanceTo = [place](const PlacedNote& note) {
    return std::pair(std::abs(note.placement.key - place.key),
                     std::abs(note.placement.velocities.centre() - place.velocities.centre()));
  };
  return std::ranges::min_element(notes, {}, distanceTo) - notes.begin();
}

}  // namespace wavematch
