#include "core/workflow/correcting_pitch.h"

#include "core/dsp/cancellation.h"
#include "core/match/starting_note.h"
#include "core/model/pitch_correction.h"

namespace wavematch {

OpenNote withPitchCorrected(OpenNote open, Hertz pitch, Progress& progress) {
  const CancellationScope scope(&progress);
  const Note& note = open.note;
  if (!open.recording) {
    open.note = withPitchRedefined(note, pitch);
    return open;
  }
  const bool untouched = note == startingNoteAt(*open.recording, note.cycle.frequency);
  open.recording = std::make_shared<const Recording>(reanalysed(*open.recording, pitch));
  if (untouched) {
    open.note = startingNoteAt(*open.recording, pitch);
    return open;
  }
  const double ratio = periodRatioOf(note.cycle.frequency, pitch).value();
  const bool retakes = ratio != 1 && note.cycle.sourceTime && note.overtones.empty();
  open.note = withPitchRedefined(retakes ? withPitchOf(note, *open.recording, ratio) : note, pitch);
  return open;
}

}  // namespace wavematch
