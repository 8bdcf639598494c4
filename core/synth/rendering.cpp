#include "core/synth/rendering.h"

#include "core/dsp/parallel.h"
#include "core/model/stereo.h"
#include "core/synth/shaped_table.h"
#include "core/synth/synth.h"

namespace wavematch {

void prepareNoise(const Note& note) {
  const Noise& hiss = note.background.hiss;
  const Index own = std::ssize(note.noise.bands);
  forEachInParallel(own + std::ssize(hiss.bands), [&](Index i) {
    const NoiseBand& band = i < own ? note.noise.bands[i] : hiss.bands[i - own];
    const std::uint32_t seed = i < own ? note.noise.seed : hiss.seed;
    if (band.isShaped()) {
      shapedTable(seed, band);
    } else {
      noiseTable(seed, band.low, band.high);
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

TonalRendering::TonalRendering(const Note& note) : carriers_{std::vector<Signal>(sidesOf(note).size())} {
  forEachInParallel(std::ssize(carriers_.channels), [&](Index i) {
    const Synth synth(upToLayer(channelOf(note, sidesOf(note)[i]), Layers::Overtones));
    Signal& carrier = carriers_.channels[i] = {std::vector<float>(note.frames), note.sampleRate};
    forEachStretchOf(carrier, synth.note(),
                     [&](Frames first, std::span<float> out) { synth.renderCarrier(first, out); });
  });
}

Sound TonalRendering::soundOf(const Note& note) const {
  prepareNoise(note);
  Sound sound{std::vector<Signal>(carriers_.channels.size())};
  forEachInParallel(std::ssize(sound.channels), [&](Index i) {
    const Synth synth(channelOf(note, sidesOf(note)[i]));
    sound.channels[i] = carriers_.channels[i];
    forEachStretchOf(sound.channels[i], note, [&](Frames first, std::span<float> out) {
      synth.addNoise(first, out);
      synth.applyAmplitude(first, out, out);
    });
  });
  return sound;
}

}  // namespace wavematch
