#include "core/play/offline.h"

#include "core/instrument/key_voice.h"
#include "core/play/block_cursor.h"
#include "core/play/song_mending.h"

namespace wavematch {
namespace {

constexpr Index kMostVoicesOfSong = 1024;  // Far more than music has. It only bounds the memory.
constexpr Frames kSongBlock = 2048;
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

Sound emptySoundFor(const PlayableInstrument& instrument, bool panned = false) {
  return {std::vector<Signal>(panned || instrument.isStereo() ? 2 : 1, {{}, instrument.sampleRate()})};
}

bool pansOffCentre(const Song& song, const PlayControls& controls) {
  return std::ranges::any_of(
      song.events,
      [&](MidiMessage message) {
        return message.sets(Controller::Pan) && message.second != ChannelSound::kCentre &&
               controls.channels[message.channel()];
      },
      &MidiEvent::message);
}

}  // namespace

Sound soundOfSong(const PlayableInstrument& instrument, const Song& song, const PlayControls& controls) {
  Performer performer(kMostVoicesOfSong);
  performer.setInstrument(&instrument);
  performer.setControls(controls);
  Sound sound = emptySoundFor(instrument, pansOffCentre(song, controls));
  const auto frameOf = [&](Seconds time) { return std::llround(time * instrument.sampleRate()); };
  const std::vector<MidiEvent> events = mendedEventsOf(song);
  auto next = events.begin();
  const auto playUpTo = [&](Frames end) {
    const Frames first = sound.frames();
    extendSound(sound, end, [&](std::span<float> left, std::span<float> right) {
      BlockCursor block(performer, left, right, Performer::kAllParts);
      for (; next != events.end() && frameOf(next->time) < end; ++next) {
        block.advanceTo(frameOf(next->time) - first);
        performer.obey(next->message);
      }
      block.finish();
    });
  };
  const Frames length = frameOf(events.empty() ? song.duration : std::max(song.duration, events.back().time));
  while (sound.frames() < length) {
    playUpTo(std::min(length, sound.frames() + kSongBlock));
  }
  for (; next != events.end(); ++next) {
    performer.obey(next->message);
  }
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
  const bool held = neighbours.front().note->playable.outline().isHeld();
  const Seconds release = std::min(held ? instrument.style().release : kCutOfKey, kMostReleaseOfKey * length);
  const auto voice = std::make_unique<KeyVoice>(instrument, pitch, velocity, 0);
  Sound sound = emptySoundFor(instrument);
  for (const Seconds end : {length - release, length}) {
    extendSound(
        sound, std::llround(end * instrument.sampleRate()),
        [&](std::span<float> left, std::span<float> right) { voice->addTo(left, right, {velocity}); });
    voice->release(release);
  }
  return sound;
}

}  // namespace wavematch
