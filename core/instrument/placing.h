#pragma once

#include "core/instrument/traits.h"
#include "core/model/instrument.h"

namespace wavematch {

/// What has already placed a note.
enum class PlacedBy : std::uint8_t {
  Nothing,
  Sfz,         ///< Its velocities and its gain stay, and so does its key if it has a root.
  Instrument,  ///< It is placed again, with others. Only its key and its offset stay.
};

/// What speaks for or against the pitch that was heard in a note.
struct PitchEvidence {
  bool ambiguous = false;            ///< Another pitch could be heard too.
  std::optional<bool> asExpected{};  ///< By its name and its neighbours, if they tell.
  bool octavesFromRoot = false;      ///< It lies on its root, or whole octaves from it.
};

/// A note, and what is known of where it belongs.
struct UnplacedNote {
  PlacedNote placed;  ///< Its gain is that which an SFZ file gives it.
  NoteTraits traits;
  std::filesystem::path file{};  ///< Its name, and its folder's, may tell the dynamic and the key.
  PlacedBy placedBy = PlacedBy::Nothing;
  std::optional<double> root{};  ///< As `SfzNote` has it.
  PitchEvidence evidence{};

  bool keepsKey() const { return root || placedBy == PlacedBy::Instrument; }
  bool keepsVelocitiesAndGain() const { return placedBy == PlacedBy::Sfz; }
};

/// The A4 of a set of notes: that at which they lie nearest to the keys. Where their names all say a semitone
/// more or less, as at 415 Hz, the names count.
Hertz tuningOf(std::span<const UnplacedNote> notes);

/// The notes in their order, each with its key, its velocities and its gain. A gain that is not given
/// comes from `levelLayers`.
Instrument placeNotes(std::vector<UnplacedNote> notes, Hertz tuning);

/// The same where the first notes are those of `earlier`. What has been changed there since they were placed
/// stays: their gains, and their velocities unless the new notes bring another dynamic. A new note takes
/// after those on its key.
Instrument placeNotesAfter(const Instrument& earlier, std::vector<UnplacedNote> notes, Hertz tuning);

}  // namespace wavematch
