#include "core/workflow/sound_export.h"

#include <fmt/format.h>

#include "core/adjust/formants.h"
#include "core/analysis/hum.h"
#include "core/analysis/measures/measures.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/infrasound.h"
#include "core/model/edits/retiming.h"
#include "core/model/folding.h"
#include "core/synth/synth.h"

namespace wavematch {

Sound soundOf(const Note& note, const SoundRequest& request, Progress& progress) {
  const CancellationScope scope(&progress);
  // A layer that is left out has no say in how the note is retimed. One that is heard alone is retimed as a
  // part of the whole, so that the layers' files add up.
  Mix leftOut;
  if (!request.mix.solo && !request.mix.soloPartial) {
    leftOut.off = request.mix.off;
    leftOut.off.erase(Part::Cycle);
  }
  const Note layered = upToLayer(request.mono ? foldedNote(note) : note, request.layers);

  Note retimed = withPitchAndDuration(withMix(layered, leftOut),
                                      request.keepsFormants ? std::nullopt : request.pitch, request.duration);
  if (request.pitch && request.keepsFormants) {
    retimed = withPitchKeepingFormants(retimed, *request.pitch);
  }
  return renderChannels(withMix(retimed, request.mix), request.sampleRate);
}

Sound differenceSoundOf(const Sound& recording, const Note& note, const SoundRequest& request,
                        Progress& progress) {
  // A folded note lines up with neither channel, so it is the difference that is folded.
  SoundRequest unfolded = request;
  unfolded.mono = false;
  Sound sound = soundOf(note, unfolded, progress);
  for (const Side side : sidesOf(note)) {
    Signal& channel = sound.channels[static_cast<std::size_t>(side)];
    channel = differenceOf(recording.on(side), withoutInfrasound(std::move(channel)));
  }
  return request.mono ? Sound::mono(foldedSound(std::move(sound))) : sound;
}

AudioChannels readAudibleRecording(const RecordingLink& link, const Note& note) {
  AudioChannels audio = readLinkedChannels(link, note);
  std::optional<Hertz> hum;
  for (Signal& channel : audio.sound.channels) {
    channel = withoutInfrasound(std::move(channel));
    hum = std::max(hum, removeHum(channel));
  }
  if (hum) {
    audio.warnings.push_back(fmt::format("{}: mains hum at {} Hz was left out", link.path.string(), *hum));
  }
  return audio;
}

}  // namespace wavematch
