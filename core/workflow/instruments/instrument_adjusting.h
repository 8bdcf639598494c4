#pragma once

#include <map>

#include "core/workflow/adjusting.h"
#include "core/workflow/instruments/chosen_notes.h"

namespace wavematch {

inline constexpr int kWidestTransposition = 24;  ///< In semitones, each way.

/// The controls of Adjust for many notes at once.
struct InstrumentAdjustments {
  /// For every note alike. Its pitch is ignored, and its range counts from each note's own start.
  Adjustments each{};
  double length = 1;  ///< A factor on each note's own, unless `each` gives them all one duration.
  int semitones = 0;  ///< The notes stay on their keys, which then sound so much higher.
  /// If there are any, each note morphs toward the nearest of them in pitch and dynamic.
  std::shared_ptr<const Instrument> secondSounds{};
  std::optional<Curve> amountInSeconds{};                 ///< In place of the morph's amount.
  std::map<Trait, std::shared_ptr<const Note>> givers{};  ///< These traits are taken first.

  /// Whether no control has been moved.
  bool isNeutral() const;
  bool operator==(const InstrumentAdjustments&) const = default;
};

/// Each note keeps its place and its level. It also stays held or dying, with its marked loop if that is
/// still whole, unless it takes the loudness of another sound. One of another length or pitch loses its
/// recording.
///
/// Throws std::invalid_argument, naming a note that cannot be transposed so far, or Cancelled.
Instrument adjusted(Instrument instrument, const NoteIndices& notes, const InstrumentAdjustments& adjustments,
                    Progress& progress);

/// What the notes of `instrument` can morph toward: the notes of another, or the one of a project or a
/// recording. There is at least one. Throws FileError or Cancelled.
Instrument secondSoundsFrom(const Path& path, const Instrument& instrument, Progress& progress);

}  // namespace wavematch
