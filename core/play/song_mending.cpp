#include "core/play/song_mending.h"

#include "core/model/zones.h"

namespace wavematch {
namespace {

struct KeyTally {
  Index down = 0;
  Index surplus = 0;  ///< Of the presses to come over the lifts to come.
};

}  // namespace

std::vector<MidiEvent> mendedEventsOf(const Song& song) {
  std::vector<std::array<KeyTally, kHighestKey + 1>> tallies(kMidiChannels);
  const auto tallyOf = [&](MidiMessage message) -> KeyTally& {
    return tallies[message.channel()].at(message.first & kHighestKey);
  };
  ChannelSet blown;
  for (const auto& [time, message] : song.events) {
    tallyOf(message).surplus += static_cast<int>(message.isPress()) - static_cast<int>(message.isLift());
    blown[message.channel()] =
        blown[message.channel()] || (message.sets(Controller::Breath) && message.second > 0);
  }
  std::vector<MidiEvent> events;
  events.reserve(song.events.size());
  for (const MidiEvent& event : song.events) {
    if (event.message.sets(Controller::Breath) && !blown[event.message.channel()]) {
      continue;
    }
    events.push_back(event);
    KeyTally& tally = tallyOf(event.message);
    if (event.message.isPress()) {
      ++tally.down;
      --tally.surplus;
    } else if (event.message.isLift()) {
      tally.down = std::max<Index>(0, tally.down - 1);
      const Index lacking = std::clamp<Index>(tally.down + ++tally.surplus, 0, tally.down);
      events.insert(events.end(), lacking, event);
      tally.down -= lacking;
    }
  }
  return events;
}

}  // namespace wavematch
