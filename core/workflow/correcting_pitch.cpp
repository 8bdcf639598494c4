#include "core/workflow/correcting_pitch.h"

#include "core/dsp/cancellation.h"
#include "core/match/starting_note.h"
#include "core/model/pitch_correction.h"

namespace wavematch {

OpenNote withPitchCorrected(OpenNote open, Hertz pitch, Progress& progress) {
  const CancellationScope scope(&progress);
  Note& note = open.note;
  if (!open.recording) {
    note = withPitchRedefined(note, pitch);
    return open;
  }
  open.recording = std::make_shared<const Recording>(reanalysed(*open.recording, pitch));
  // Frequency points were lined up with the recording, so they are only ever counted anew.
  const double ratio = note.frequency.empty() ? pitch / note.cycle.frequency
                                              : periodRatioOf(note.cycle.frequency, pitch).value();
  if (ratio != 1 && note.cycle.sourceTime && note.overtones.empty()) {
    note = withPitchOf(note, *open.recording, ratio);
  }
  note = withPitchRedefined(note, pitch);
  return open;
}

}  // namespace wavematch
