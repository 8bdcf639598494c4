#pragma once

#include <algorithm>

#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

inline constexpr int kMidiChannels = 16;
/// Counted from 0.
using ChannelSet = std::bitset<kMidiChannels>;
inline constexpr ChannelSet kAllChannels = 0xFFFF;

/// The controllers that Wavematch obeys.
enum class Controller : std::uint8_t {
  Wheel = 1,
  Breath = 2,
  GlideTime = 5,
  DataEntry = 6,
  Volume = 7,
  Pan = 10,
  Expression = 11,
  Morph = 16,
  FineDataEntry = 38,
  Pedal = 64,
  Portamento = 65,
  Sostenuto = 66,
  Legato = 68,
  Brightness = 74,
  UnregisteredLow = 98,
  UnregisteredHigh = 99,
  RegisteredLow = 100,
  RegisteredHigh = 101,
  AllSoundOff = 120,
  Reset = 121,
  AllNotesOff = 123,  ///< So are the changes of mode after it.
  Mono = 126,
  Poly = 127,
};

/// A channel message, or a reset of the whole system.
struct MidiMessage {
  std::uint8_t status = 0;
  std::uint8_t first = 0;
  std::uint8_t second = 0;

  /// A velocity of 0 lets the key go.
  static MidiMessage key(int key, int velocity) {
    return {0x90, static_cast<std::uint8_t>(key), static_cast<std::uint8_t>(velocity)};
  }
  static MidiMessage control(int channel, Controller controller, int value = 0) {
    return {static_cast<std::uint8_t>(0xB0 + channel), static_cast<std::uint8_t>(controller),
            static_cast<std::uint8_t>(value)};
  }
  static MidiMessage pedal(bool down) { return control(0, Controller::Pedal, down ? 127 : 0); }
  static MidiMessage allNotesOff(int channel) { return control(channel, Controller::AllNotesOff); }
  static MidiMessage systemReset() { return {0xFF, 0, 0}; }

  int channel() const { return status & 0x0F; }
  bool isPress() const { return (status & 0xF0) == 0x90 && second > 0; }
  bool isLift() const { return (status & 0xE0) == 0x80 && !isPress(); }
  bool isControl() const { return (status & 0xF0) == 0xB0; }
  bool sets(Controller controller) const { return isControl() && first == static_cast<int>(controller); }
  bool operator==(const MidiMessage&) const = default;
};

/// Whether a system-exclusive message resets a General MIDI, GS or XG synthesizer. `body` follows the 0xF0.
inline bool isExclusiveReset(std::span<const std::uint8_t> body) {
  // The second byte names the device.
  const auto is = [body](std::uint8_t maker, std::initializer_list<std::uint8_t> rest) {
    return body.size() >= 2 + rest.size() && body[0] == maker &&
           std::ranges::equal(body.subspan(2, rest.size()), rest);
  };
  return is(0x7E, {0x09, 0x01}) || is(0x7E, {0x09, 0x03}) || is(0x41, {0x42, 0x12, 0x40, 0x00, 0x7F, 0x00}) ||
         is(0x43, {0x4C, 0x00, 0x00, 0x7E, 0x00});
}

/// One whole message, as a port or a host gives it. Nothing if it is of no use to a performer.
inline std::optional<MidiMessage> midiMessageOf(std::span<const std::uint8_t> bytes) {
  if (bytes.empty()) {
    return std::nullopt;
  }
  if (bytes[0] == 0xFF || (bytes[0] == 0xF0 && isExclusiveReset(bytes.subspan(1)))) {
    return MidiMessage::systemReset();
  }
  if (bytes[0] < 0x80 || bytes[0] >= 0xF0 || bytes.size() < 2 || bytes.size() > 3) {
    return std::nullopt;
  }
  return MidiMessage{bytes[0], bytes[1], bytes.size() > 2 ? bytes[2] : std::uint8_t{0}};
}

struct MidiEvent {
  Seconds time = 0;
  MidiMessage message{};
};

struct Song {
  std::vector<MidiEvent> events{};  ///< In the order of their times.
  Seconds duration = 0;             ///< It may end with a rest.
};

}  // namespace wavematch
