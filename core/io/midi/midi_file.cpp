#include "core/io/midi/midi_file.h"

#include "core/io/midi/midi_tracks.h"
#include "core/model/note.h"

namespace wavematch {
namespace {

/// Sequencers leave markers, stray controllers and the ends of tracks far beyond the music.
constexpr Seconds kLongestClosingRest = 30;

/// The keys and the pedals that are down.
class HeldKeys {
 public:
  bool any() const { return channels_.any(); }

  void obey(MidiMessage message) {
    constexpr int kLowestOn = 64;
    if (message == MidiMessage::systemReset()) {
      *this = {};
      return;
    }
    auto& [keys, pedal, sostenuto] = down_.at(message.channel());
    if (message.isPress() || message.isLift()) {
      keys[message.first] = message.isPress();
    } else if (message.sets(Controller::Pedal)) {
      pedal = message.second >= kLowestOn;
    } else if (message.sets(Controller::Sostenuto)) {
      sostenuto = message.second >= kLowestOn;
    } else if (message.sets(Controller::Reset)) {
      pedal = sostenuto = false;
    } else if (message.sets(Controller::AllNotesOff) || message.sets(Controller::AllSoundOff)) {
      keys.reset();
    }
    channels_[message.channel()] = keys.any() || pedal || sostenuto;
  }

 private:
  struct Down {
    std::bitset<128> keys;
    bool pedal = false;
    bool sostenuto = false;
  };

  std::array<Down, kMidiChannels> down_{};
  ChannelSet channels_;
};

}  // namespace

Song parseSong(std::string_view bytes) {
  MidiTracks tracks = parseMidiTracks(bytes);
  HeldKeys held;
  Seconds lastPlayed = 0;
  for (const auto& [time, message] : tracks.events) {
    lastPlayed = held.any() || message.isPress() ? time : lastPlayed;
    held.obey(message);
  }
  if (lastPlayed > kLongestSound) {
    throw std::invalid_argument("it is longer than the limit of 30 minutes");
  }
  const Seconds latest = std::min(lastPlayed + kLongestClosingRest, kLongestSound);
  Song song{std::move(tracks.events)};
  std::erase_if(song.events, [latest](const MidiEvent& event) { return event.time > latest; });
  song.duration = song.events.empty() ? 0 : song.events.back().time;
  for (const Seconds end : tracks.ends) {
    // What is never let go sounds on toward the end.
    if (end <= latest || held.any()) {
      song.duration = std::max(song.duration, std::min(end, latest));
    }
  }
  return song;
}

Song loadSong(const Path& path) {
  try {
    return parseSong(readFile(path, kLargestMidiBytes));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

}  // namespace wavematch
