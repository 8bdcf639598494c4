#include "core/compat/wave_cache.h"

#include <utility>

#include "core/dsp/parallel.h"
#include "core/synth/note_change.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

// Small enough that every pass over a stretch finds it in the processor's cache. A multiple of
// the peaks' block, so that threads never share one.
constexpr Frames kStretch = 2048;

}  // namespace

WaveCache::WaveCache(const Note& note, std::span<const float> recording)
    : note_(note), carrier_(note.frames), synthetic_(carrier_), difference_(carrier_) {
  std::vector<float> padded(note.frames);
  copyPadded(recording, 0, padded);
  recording_ = PeakedSamples(std::move(padded));
  renew({.carrier = {0, note.frames}, .sound = {0, note.frames}});
}

void WaveCache::update(const Note& note) {
  renew(changeBetween(std::exchange(note_, note), note));
}

void WaveCache::renew(const NoteChange& change) {
  const Synth synth(note_);
  const auto [soundBegin, soundEnd] = change.sound;
  const Index first = soundBegin / kStretch;
  const Index count = soundEnd > soundBegin ? (soundEnd - 1) / kStretch + 1 - first : 0;
  const auto renewStretch = [&](Index index) {
    const Frames begin = (first + index) * kStretch;
    const Frames end = std::min(begin + kStretch, note_.frames);
    const std::span<float> carrier = std::span(carrier_).subspan(begin, end - begin);
    if (change.carrier.overlaps({begin, end})) {
      synth.renderCarrier(begin, carrier);
    }
    synthetic_.rewrite(begin, end, [&](std::span<float> out) { synth.applyAmplitude(begin, carrier, out); });
    difference_.rewrite(begin, end, [&](std::span<float> out) {
      std::transform(recording_.samples().begin() + begin, recording_.samples().begin() + end,
                     synthetic_.samples().begin() + begin, out.begin(), std::minus());
    });
  };
  const bool slow = count > 64 || !note_.overtones.empty();
  forEachInParallel(count, renewStretch, slow ? 0 : 1);
}

}  // namespace wavematch
