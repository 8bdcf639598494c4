#include "app/cli/song_survey.h"

#include <set>

#include "core/play/performer.h"

namespace wavematch::cli {
namespace {

constexpr int kDrumChannel = 9;
// With the sounds that GS adds at both ends.
constexpr int kLowestDrum = 27;
constexpr int kHighestDrum = 87;
constexpr double kMinShareOfDrums = 0.9;
/// Bass drums, snares, hi-hats, the crash and the ride, which carry most beats.
constexpr std::array kKitKeys{35, 36, 37, 38, 40, 42, 44, 46, 49, 51};
constexpr double kMinShareOfKit = 0.5;
/// Other percussion is known by its few keys, beside a tune on other channels.
constexpr std::size_t kMinHitsPerKey = 4;

bool setsUpMpe(const Song& song) {
  Performer performer;
  return std::ranges::any_of(song.events, [&](const MidiEvent& event) {
    if (event.message.isControl()) {
      performer.obey(event.message);
    }
    if (!event.message.sets(Controller::DataEntry)) {
      return false;
    }
    const MidiSetup setup = performer.setup();
    return setup.lowerMembers + setup.upperMembers > 0;
  });
}

}  // namespace

ChannelSet channelsWithNotes(const Song& song) {
  ChannelSet channels;
  for (const MidiEvent& event : song.events) {
    if (event.message.isPress()) {
      channels.set(event.message.channel());
    }
  }
  return channels;
}

Song withKeysOnlyOn(Song song, ChannelSet channels) {
  std::erase_if(song.events, [channels](const MidiEvent& event) {
    return (event.message.isPress() || event.message.isLift()) && !channels[event.message.channel()];
  });
  return song;
}

bool hasDrums(const Song& song) {
  std::vector<int> hits;
  for (const MidiEvent& event : song.events) {
    if (event.message.isPress() && event.message.channel() == kDrumChannel) {
      hits.push_back(event.message.first);
    }
  }
  const auto shareOf = [&](auto counts) {
    return static_cast<double>(std::ranges::count_if(hits, counts)) / static_cast<double>(hits.size());
  };
  if (hits.empty() ||
      shareOf([](int key) { return key >= kLowestDrum && key <= kHighestDrum; }) < kMinShareOfDrums) {
    return false;
  }
  const bool isKit =
      shareOf([](int key) { return std::ranges::binary_search(kKitKeys, key); }) >= kMinShareOfKit;
  const bool accompanies = channelsWithNotes(song).count() > 1 &&
                           hits.size() >= kMinHitsPerKey * std::set(hits.begin(), hits.end()).size();
  return (isKit || accompanies) && !setsUpMpe(song);
}

bool movesMorph(const Song& song) {
  return std::ranges::any_of(song.events, [](const MidiEvent& event) {
    return event.message.sets(Controller::Morph) && event.message.second > 0;
  });
}

}  // namespace wavematch::cli
