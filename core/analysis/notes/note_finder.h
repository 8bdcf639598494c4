#pragma once

#include "core/analysis/recording.h"
#include "core/dsp/sound.h"

namespace wavematch {

struct FoundNote {
  TimeRange times;
  Hertz pitch = 0;
  double loudness = 0;  ///< The RMS of its loudest tenth of a second.
};

/// The pitched notes of a recording, in order. They are parted by rests, attacks or steps of the pitch;
/// vibrato, beating and swells part nothing.
std::vector<FoundNote> findNotes(const Signal& signal);

struct FoundNotes {
  std::vector<FoundNote> notes{};
  std::vector<TimeRange> unpitched{};  ///< Sounds that are left out because they have no pitch,
  std::vector<TimeRange> slight{};     ///< or because they are brief, or faint beside the notes.
};

/// The same, and what it leaves out. A root or a name counts only where there is one note.
FoundNotes findNotes(const Signal& signal, const PitchClues& clues);

/// A file's notes, with the one to work on analysed.
struct ChosenNote {
  std::vector<FoundNote> notes;
  Index index = 0;  ///< Among `notes`.
  Frames firstFrame = 0;
  Recording recording;  ///< The whole signal, unless that holds several notes.
};

/// The loudest note; given a pitch, the loudest at that pitch if there is one.
ChosenNote analyseLoudestNote(const Signal& signal, std::optional<Hertz> pitch = std::nullopt);
ChosenNote analyseLoudestNote(const Signal& signal, std::optional<Hertz> pitch, const PitchClues& clues);

/// The same for a stereo sound, if it plainly holds just one note. The clues' side is not read.
std::optional<ChosenNote> analyseLoneNote(const Sound& sound, std::optional<Hertz> pitch,
                                          const PitchClues& clues);

}  // namespace wavematch
