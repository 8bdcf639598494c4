#include "core/synth/rendering.h"

#include "core/dsp/parallel.h"
#include "core/synth/shaped_table.h"
#include "core/synth/synth.h"

namespace wavematch {

void prepareNoise(const Note& note) {
  const std::vector<NoiseBand>& bands = note.noise.bands;
  forEachInParallel(std::ssize(bands), [&](Index i) {
    if (bands[i].isShaped()) {
      shapedTable(note.noise.seed, bands[i]);
    } else {
      noiseTable(note.noise.seed, bands[i].low, bands[i].high);
    }
  });
}

void forEachStretchOf(Signal& sound, const Note& note,
                      const std::function<void(Frames, std::span<float>)>& fill) {
  constexpr Frames kStretch = 16384;
  const auto fillStretch = [&](Index i) {
    fill(i * kStretch,
         std::span(sound.samples).subspan(i * kStretch, std::min(kStretch, sound.frames() - i * kStretch)));
  };
  // A short note's cycle alone is done before a thread has started.
  const bool quick = note.overtones.empty() && note.noise.bands.empty() && sound.frames() < 4 * kStretch;
  forEachInParallel((sound.frames() + kStretch - 1) / kStretch, fillStretch, quick ? 1 : 0);
}

TonalRendering::TonalRendering(const Note& note)
    : note_(upToLayer(note, Layers::Overtones)), carrier_{std::vector<float>(note.frames), note.sampleRate} {
  const Synth synth = Synth::beforeShapedNoise(note_);
  forEachStretchOf(carrier_, note_,
                   [&](Frames first, std::span<float> out) { synth.renderCarrier(first, out); });
}

Signal TonalRendering::soundWith(const Noise& noise) const {
  Note note = note_;
  note.noise = noise;
  prepareNoise(note);
  const Synth synth(note);
  Signal sound = carrier_;
  forEachStretchOf(sound, note, [&](Frames first, std::span<float> out) {
    synth.addNoise(first, out);
    synth.applyAmplitude(first, out, out);
  });
  return sound;
}

}  // namespace wavematch
