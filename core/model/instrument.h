#pragma once

#include <memory>
#include <string>

#include "core/model/note.h"
#include "core/model/recording_link.h"
#include "core/model/zones.h"

namespace wavematch {

inline constexpr Index kMostInstrumentNotes = 1000;
inline constexpr Decibels kLargestNoteGain = 80;
inline constexpr Hertz kStandardTuning = 440;
inline constexpr Hertz kLowestTuning = 380;
inline constexpr Hertz kHighestTuning = 480;
/// In semitones. Up to this far from a key that it was given, a note is only out of tune, as the ends of a
/// piano are.
inline constexpr double kFarthestMistuning = 0.75;
inline constexpr double kWidestBendRange = 96;
inline constexpr Seconds kShortestRelease = 0.005;
inline constexpr Seconds kLongestRelease = 20;
inline constexpr Seconds kQuickestSlur = 0.005;
inline constexpr Seconds kSlowestSlur = 5;

/// Tells a placed note from all others while the program runs, through any edits. Files do not store it.
enum class NoteId : std::uint64_t {};  // NOLINT(performance-enum-size): it counts.
NoteId newNoteId();

/// A note of an instrument.
struct PlacedNote {
  std::shared_ptr<const Note> note;  ///< Never null. Versions of an instrument share it.
  std::string name{};                ///< That of the file that it came from.
  Placement placement{};
  Decibels gain = 0;  ///< Brings it to the level that it has at the highest velocity.
  /// The placed key minus the sounding key, in semitones. Any smaller difference is tuned away.
  int keyOffset = 0;
  std::optional<RecordingLink> recording{};
  NoteId id = newNoteId();
  bool doubtfulPitch = false;  ///< Nothing settled whether it is on the right key.

  /// It compares all but the ids.
  bool operator==(const PlacedNote& other) const;
};

/// What a key does when it is let go.
enum class Ending : std::uint8_t {
  Fade,
  /// It fades under its release sample, if the instrument has one. Otherwise a held note goes on to the end
  /// of its recording. A note that has neither fades.
  Recorded,
};

struct PlayingStyle {
  double bendRange = 2;  ///< Semitones each way.
  Seconds release = 0.25;
  bool legato = false;   ///< Keys that overlap are slurred into one voice.
  Seconds glide = 0.03;  ///< The time that a slur takes.
  Ending ending = Ending::Fade;
  double variety = 0;  ///< From 0 to 1: how much the repeats of a key differ.

  bool operator==(const PlayingStyle&) const = default;
};

/// Notes placed by key and dynamic. Cheap to copy.
struct Instrument {
  std::vector<PlacedNote> notes{};
  Hertz tuning = kStandardTuning;  ///< The A4 of its recordings. The keys play at the standard one.
  PlayingStyle style{};
  /// What sounds when a key is let go, with a map of its own. A key takes the nearest, up to an octave away.
  std::vector<PlacedNote> releaseSamples{};

  bool operator==(const Instrument&) const = default;
};

/// Throws std::invalid_argument, saying which rule it breaks. The notes themselves are not checked.
void validate(const Instrument& instrument);

std::optional<Index> indexOfNote(const Instrument& instrument, NoteId id);

std::vector<Placement> placementsOf(const Instrument& instrument);

/// On another key, the note sounds as it did on its own.
Instrument withNoteMoved(Instrument instrument, Index index, Placement placement);
/// If the note's pitch has changed by more than half a semitone, its key follows.
Instrument withNoteReplaced(Instrument instrument, Index index, Note note);
Instrument withSustain(Instrument instrument, Index index, Sustain sustain);
/// The notes whose keys do not fit this tuning move to those that do.
Instrument withTuning(Instrument instrument, Hertz tuning);

std::vector<std::filesystem::path> recordingsOf(const Instrument& instrument);

}  // namespace wavematch
