#pragma once

#include <array>
#include <optional>

#include "core/instrument/touch.h"
#include "core/play/origin.h"

namespace wavematch {

/// What a keyboard sends once to describe itself, and may not send again.
struct MidiSetup {
  int lowerMembers = 0;  ///< Of MPE's zones.
  int upperMembers = 0;
  std::array<std::optional<double>, kMidiChannels> bendRanges{};

  bool operator==(const MidiSetup&) const = default;
};

/// The controllers of a channel that shape its notes.
struct ChannelSound {
  static constexpr int kFull = 127;
  static constexpr int kCentre = 64;

  double bend = 0;  ///< From −1 to 1.
  int wheel = 0;
  int pressure = 0;
  int expression = kFull;
  std::optional<int> breath{};

  // "Reset all controllers" leaves these.
  int volume = kFull;
  int pan = kCentre;
  int brightness = kCentre;
  std::optional<int> morph{};
  int coarseTuning = 0;  ///< Semitones.
  int fineTuning = 0;    ///< In 8192ths of one.
};

inline double shareOfFull(int value) {
  return static_cast<double>(value) / ChannelSound::kFull;
}

/// One key, as the controllers need to know it.
struct Finger {
  int channel = 0;
  int velocity = 0;
  int pressure = 0;
  bool heedsBreath = true;  ///< A string that rings cannot swell.
  /// With MPE, its channel as the finger left it. What comes later is meant for the next finger.
  std::optional<ChannelSound> lifted{};
};

/// What the controllers of each MIDI channel stand at. With MPE, the first or the last channel is the master
/// of those next to it, and its controllers act on their keys too.
class MidiChannels {
 public:
  /// Takes bend, pressure and controllers, and ignores the rest.
  void obey(int channel, MidiMessage message);
  /// All but the switch of `assumeMpe`.
  void reset();

  const MidiSetup& setup() const { return setup_; }
  /// What is out of range is brought into it.
  void setSetup(const MidiSetup& setup);
  /// While no zone has been configured, the first channel is then the master of all others.
  void assumeMpe(bool assumed);
  /// Each channel has the `morph` of `touchOf` again, until it is sent its own.
  void forgetMorphs();
  /// Likewise for `legatoOf` and `glideOf`.
  void forgetLegato();
  void forgetGlides();

  /// Pressure raises the dynamic from the key's velocity toward the highest, the breath replaces both, and
  /// expression scales it down. `bendRange` and `morph` serve the channels that have not been sent one.
  Touch touchOf(const Finger& finger, double bendRange, double morph) const;
  /// For `Finger::lifted`.
  std::optional<ChannelSound> soundLeftOn(int channel) const;

  bool pedalIsDown(int channel) const;
  bool sostenutoIsDown(int channel) const;
  /// Nothing until a controller has said so.
  std::optional<bool> legatoOf(int channel) const;
  std::optional<bool> portamentoOf(int channel) const;
  std::optional<Seconds> glideOf(int channel) const;

  /// The channels of one zone share a line, within which keys are slurred.
  int lineOf(int channel) const { return masterOf(channel).value_or(channel); }
  /// Whether a message on `sender` is meant for the keys of `channel`.
  bool governs(int sender, int channel) const { return sender == channel || masterOf(channel) == sender; }

 private:
  static constexpr int kNoParameter = 0x3FFF;

  /// "Reset all controllers" resets these too.
  struct Switches {
    bool pedal = false;
    bool sostenuto = false;
    std::optional<bool> legato{};
    std::optional<bool> portamento{};
    int parameter = kNoParameter;  ///< The registered one that data entry sets.
  };
  struct State {
    ChannelSound sound{};
    Switches switches{};
    std::optional<bool> mono{};
    std::optional<int> glideTime{};
  };

  void control(int channel, Controller controller, int value);
  void enterCoarse(int channel, int value);
  void enterFine(int channel, int value);
  void setBendRange(int channel, double semitones);
  void setZone(int master, int members);
  std::optional<double> bendRangeOf(int channel) const;
  std::optional<int> masterOf(int channel) const;
  /// What `read` gives for the channel, or else for its master.
  template <typename Read>
  auto ownOrMasters(int channel, Read read) const {
    const auto own = read(states_.at(channel));
    return own ? own : read(states_.at(lineOf(channel)));
  }

  std::array<State, kPlayedChannels> states_{};
  MidiSetup setup_;
  bool mpeAssumed_ = false;
};

}  // namespace wavematch
