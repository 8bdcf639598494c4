#include "core/play/offline.h"

#include "core/play/performer.h"

namespace wavematch {
namespace {

constexpr Frames kTailStep = 256;
constexpr double kMostReleaseOfKey = 0.25;  // Of its length.
constexpr Seconds kCutOfKey = 0.01;         // For a note that dies away, and needs no release.

/// Lengthens the sound to `frames`, and has `add(left, right)` fill the new part.
template <typename Add>
void extendSound(Sound& sound, Frames frames, Add add) {
  const Frames first = sound.frames();
  if (frames <= first) {
    return;
  }
  for (Signal& channel : sound.channels) {
    channel.samples.resize(frames);
  }
  add(std::span(sound.channels.front().samples).subspan(first),
      sound.isStereo() ? std::span(sound.channels.back().samples).subspan(first) : std::span<float>());
}

Sound emptySoundFor(const PlayableInstrument& instrument) {
  return {std::vector<Signal>(instrument.isStereo() ? 2 : 1, {{}, instrument.sampleRate()})};
}

}  // namespace

Sound soundOfSong(const PlayableInstrument& instrument, const Song& song) {
  Performer performer;
  performer.setInstrument(&instrument);
  Sound sound = emptySoundFor(instrument);
  const auto playUpTo = [&](Frames end) {
    extendSound(sound, end,
                [&](std::span<float> left, std::span<float> right) { performer.addTo(left, right); });
  };
  for (const MidiEvent& event : song.events) {
    playUpTo(std::llround(event.time * instrument.sampleRate()));
    performer.obey(event.message);
  }
  playUpTo(std::llround(song.duration * instrument.sampleRate()));
  performer.letAllGo();
  while (performer.sounding()) {
    playUpTo(sound.frames() + kTailStep);
  }
  return sound;
}

Sound soundOfKey(const PlayableInstrument& instrument, Hertz pitch, double velocity,
                 std::optional<Seconds> duration) {
  const NearNotes neighbours = instrument.neighboursOf(pitch, velocity, 0);
  Seconds usual = 0;
  for (const NearNote& neighbour : neighbours) {
    const PlayableNote& note = neighbour.note->playable;
    usual += neighbour.weight * (note.synth().note().duration() - note.outline().audible.start);
  }
  const Seconds length = duration.value_or(usual);
  const bool held = neighbours.front().note->playable.outline().loop.has_value();
  const Seconds release = std::min(held ? instrument.style().release : kCutOfKey, kMostReleaseOfKey * length);
  KeyVoice voice(instrument, pitch, velocity, 0);
  Sound sound = emptySoundFor(instrument);
  for (const Seconds end : {length - release, length}) {
    extendSound(sound, std::llround(end * instrument.sampleRate()),
                [&](std::span<float> left, std::span<float> right) { voice.addTo(left, right, {velocity}); });
    voice.release(release);
  }
  return sound;
}

}  // namespace wavematch
