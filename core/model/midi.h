#pragma once

#include <cstdint>
#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

/// A channel message.
struct MidiMessage {
  std::uint8_t status = 0;
  std::uint8_t first = 0;
  std::uint8_t second = 0;

  /// A velocity of 0 lets the key go.
  static MidiMessage key(int key, int velocity) {
    return {0x90, static_cast<std::uint8_t>(key), static_cast<std::uint8_t>(velocity)};
  }
  static MidiMessage pedal(bool down) { return {0xB0, 64, static_cast<std::uint8_t>(down ? 127 : 0)}; }

  static MidiMessage allNotesOff(int channel) { return {static_cast<std::uint8_t>(0xB0 + channel), 123, 0}; }

  bool isPress() const { return (status & 0xF0) == 0x90 && second > 0; }
  bool operator==(const MidiMessage&) const = default;
};

struct MidiEvent {
  Seconds time = 0;
  MidiMessage message{};
};

struct Song {
  std::vector<MidiEvent> events{};  ///< In the order of their times.
  Seconds duration = 0;             ///< It may end with a rest.
};

}  // namespace wavematch
