#include "core/workflow/sound_export.h"

#include <fmt/format.h>

#include "core/analysis/hum.h"
#include "core/analysis/measures.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/infrasound.h"
#include "core/model/retiming.h"
#include "core/synth/synth.h"

namespace wavematch {

Signal soundOf(const Note& note, const SoundRequest& request, Progress& progress) {
  const CancellationScope scope(&progress);
  // A layer that is left out has no say in how the note is retimed. One that is heard alone is retimed as a
  // part of the whole, so that the layers' files add up.
  Mix leftOut;
  if (!request.mix.solo && !request.mix.soloPartial) {
    leftOut.off = request.mix.off;
    leftOut.off.erase(Part::Cycle);
  }
  const Note retimed = withPitchAndDuration(withMix(upToLayer(note, request.layers), leftOut), request.pitch,
                                            request.duration);
  return render(withMix(retimed, request.mix), request.sampleRate);
}

Signal differenceSoundOf(const Signal& recording, const Note& note, const SoundRequest& request,
                         Progress& progress) {
  return differenceOf(recording, soundOf(note, request, progress));
}

AudioFile readAudibleRecording(const RecordingLink& link, const Note& note) {
  AudioFile audio = readLinkedRecording(link, note);
  audio.signal = withoutInfrasound(std::move(audio.signal));
  if (const std::optional<Hertz> hum = removeHum(audio.signal)) {
    audio.warnings.push_back(fmt::format("{}: mains hum at {} Hz was left out", link.path.string(), *hum));
  }
  return audio;
}

}  // namespace wavematch
