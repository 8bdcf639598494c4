#pragma once

#include <optional>
#include <string>

#include "core/model/midi.h"

namespace wavematch::plugin::vst3 {

/// VST3 passes no controllers, pressure or bend. Instead a host moves a hidden parameter for each of them on
/// each channel.
struct MidiParameter {
  /// VST3 counts these two after MIDI's controllers.
  static constexpr int kPressure = 128;
  static constexpr int kBend = 129;
  /// Only the controllers that Wavematch obeys have one.
  static constexpr int kOnEachChannel = 27;
  static constexpr int kCount = kOnEachChannel * kMidiChannels;

  int channel = 0;
  int number = 0;

  static MidiParameter at(int index);
  static std::optional<MidiParameter> of(int channel, int number);
  static std::optional<MidiParameter> withId(std::uint32_t id);

  int index() const;
  std::uint32_t id() const;
  std::string name() const;
  /// Its default, which lies between MIDI's values. A host may send every default, and a breath of 0 would
  /// then silence the keys.
  double defaultValue() const;
  /// Nothing at its `defaultValue`.
  std::optional<MidiMessage> messageAt(double normalised) const;
  /// Whether it says what the data entry after it is to set.
  bool selectsParameter() const;
};

}  // namespace wavematch::plugin::vst3
