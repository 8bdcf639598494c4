#include <wavematch/render.h>

#include "core/model/background.h"
#include "core/public/checks.h"
#include "core/workflow/sound_export.h"

namespace wavematch {

Sound renderNote(const Note& note, const RenderChoices& choices) {
  constexpr Hertz kHighestRenderedPitch = 20000;
  validate(note);
  requireSampleRate(choices.sampleRate.value_or(note.sampleRate));
  requireArgument(!choices.pitch || (*choices.pitch >= 1 && *choices.pitch <= kHighestRenderedPitch),
                  "the pitch must be from 1 to 20000 Hz");
  requireArgument(!choices.duration || (*choices.duration > 0 && *choices.duration <= kLongestSound),
                  "the duration must be above 0 and at most 30 minutes");
  Progress unwatched;
  return soundOf(choices.withoutBackground ? withoutBackground(note) : note,
                 {.pitch = choices.pitch,
                  .duration = choices.duration,
                  .sampleRate = choices.sampleRate,
                  .mono = choices.mono,
                  .keepsFormants = choices.keepsFormants},
                 unwatched);
}

}  // namespace wavematch
