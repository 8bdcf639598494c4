#pragma once

#include <array>
#include <optional>

#include "core/instrument/key_voice.h"
#include "core/model/midi.h"

namespace wavematch {

/// What the controllers of each MIDI channel stand at. With MPE, the first or the last channel is the master
/// of those next to it, and its controllers act on their keys too.
class MidiChannels {
 public:
  /// Takes bend, pressure and controllers, and ignores the rest.
  void obey(MidiMessage message);

  /// Pressure raises the dynamic from the key's velocity toward the highest, and expression scales it down.
  /// `bendRange` serves the channels that have not been sent one.
  Touch touchOf(int channel, int velocity, int keyPressure, double bendRange) const;
  bool pedalIsDown(int channel) const;
  bool isMember(int channel) const { return masterOf(channel).has_value(); }
  /// Whether a message on `sender` is meant for the keys of `channel`.
  bool governs(int sender, int channel) const { return sender == channel || masterOf(channel) == sender; }

 private:
  static constexpr int kFull = 127;
  static constexpr int kNoParameter = 0x3FFF;

  /// What "reset all controllers" resets.
  struct Controllers {
    double bend = 0;  ///< From −1 to 1.
    int wheel = 0;
    int pressure = 0;
    int expression = kFull;
    bool pedal = false;
    int parameter = kNoParameter;  ///< The registered one that data entry sets.
  };
  struct State {
    Controllers controllers{};
    int volume = kFull;
    std::optional<double> bendRange{};
  };

  void control(int channel, int controller, int value);
  void setBendRange(int channel, double semitones);
  void setZone(int master, int members);
  std::optional<int> masterOf(int channel) const;

  std::array<State, kMidiChannels> states_{};
  int lowerMembers_ = 0;
  int upperMembers_ = 0;
};

}  // namespace wavematch
