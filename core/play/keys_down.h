#pragma once

#include <array>
#include <cstdint>

#include "core/model/zones.h"
#include "core/play/origin.h"

namespace wavematch {

/// Which keys are down on each channel. Two notes of one pitch may overlap, so presses are counted, and a
/// lift belongs to the oldest.
class KeysDown {
 public:
  struct Key {
    int channel = 0;
    int key = 0;
    int velocity = 0;           ///< Of the last press.
    std::uint64_t presses = 0;  ///< So far, which is also the number of the last.
    std::uint64_t lifts = 0;
    std::uint64_t order = 0;  ///< Of the last press, among all keys.

    bool isDown() const { return lifts < presses; }
  };

  const Key& press(int channel, int key, int velocity) {
    Key& state = keys_.at(channel).at(key);
    state = {channel, key, velocity, state.presses + 1, state.lifts, ++presses_};
    return state;
  }
  void lift(int channel, int key) {
    Key& state = keys_.at(channel).at(key);
    state.lifts += state.isDown() ? 1 : 0;
  }
  void liftAll(int channel) {
    for (Key& state : keys_.at(channel)) {
      state.lifts = state.presses;
    }
  }
  /// Whether the press that `press` returned still holds its key.
  bool holds(const Key& pressed) const {
    return keys_.at(pressed.channel).at(pressed.key).lifts < pressed.presses;
  }

  /// The last pressed of those on `channels` that are down and that `counts`. Null if there is none.
  template <typename Counts>
  const Key* latest(std::bitset<kPlayedChannels> channels, Counts counts) const {
    const Key* found = nullptr;
    for (int channel = 0; channel < kPlayedChannels; ++channel) {
      for (const Key& key : channels[channel] ? keys_.at(channel) : std::span<const Key>()) {
        found = key.isDown() && (found == nullptr || key.order > found->order) && counts(key) ? &key : found;
      }
    }
    return found;
  }

 private:
  std::array<std::array<Key, kHighestKey + 1>, kPlayedChannels> keys_{};
  std::uint64_t presses_ = 0;
};

}  // namespace wavematch
