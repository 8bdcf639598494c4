#pragma once

#include <bitset>
#include <limits>

#include "core/play/midi_channels.h"

namespace wavematch {

using KeySet = std::bitset<kHighestKey + 1>;

/// Knobs for the whole instrument. As they stand here, they change nothing.
struct PlayControls {
  Decibels gain = 0;
  Seconds attack = 0;  ///< A fade in, for the keys that are pressed from now on.
  std::optional<Seconds> release{};
  Decibels brightness = 0;
  Cents vibrato = 0;
  Decibels noise = 0;
  Cents tuning = 0;
  std::optional<double> bendRange{};
};

/// Plays an instrument from MIDI messages. A message takes effect at the next frame that is asked for.
///
/// All calls belong to one thread. Only the constructor allocates, and nothing locks or waits.
class Performer {
 public:
  static constexpr Index kVoices = 32;
  static constexpr Index kAllParts = std::numeric_limits<Index>::max();

  Performer() : slots_(kVoices + kSpareSlots) {}

  /// For the keys pressed from now on; those that sound keep the one that they began with. May be null.
  /// It must live for as long as the performer `uses` it.
  void setInstrument(const PlayableInstrument* instrument) { instrument_ = instrument; }
  /// Its instrument's, or 0.
  int sampleRate() const { return instrument_ != nullptr ? instrument_->sampleRate() : 0; }
  bool uses(const PlayableInstrument* instrument) const;
  /// The keys that sound glide to them.
  void setControls(const PlayControls& controls) { controls_ = controls; }

  void obey(MidiMessage message);
  /// The next press of the key plays that take, counted from 0.
  void chooseTake(int key, Index take) { takes_.at(key) = take; }
  /// On every channel, whatever the pedal does.
  void letAllGo();
  /// Forgets all sound and all controllers.
  void reset();

  /// To both channels, or without `right` only to the left. If the keys have more partials and bands of noise
  /// than `mostParts`, the faintest are left out. Returns how many were played.
  Index addTo(std::span<float> left, std::span<float> right = {}, Index mostParts = kAllParts);

  bool sounding() const;
  /// Those that a finger or the pedal holds.
  KeySet heldKeys() const;

 private:
  static constexpr Index kSpareSlots = 8;  // They let a stolen voice fade.

  enum class Hold : std::uint8_t { None, Key, Pedal };
  struct Slot {
    KeyVoice voice{};
    const PlayableInstrument* instrument = nullptr;  ///< Null if it is free.
    int channel = 0;
    int key = 0;
    int velocity = 0;
    int pressure = 0;
    Hold hold = Hold::None;
    std::uint64_t serial = 0;
    Touch touch{};
  };

  PlayingStyle style() const;
  Touch withControls(Touch touch) const;
  void press(int channel, int key, int velocity);
  Slot& vacateSlot();
  static void letGo(Slot& slot, Seconds fade);

  const PlayableInstrument* instrument_ = nullptr;
  PlayControls controls_;
  MidiChannels channels_;
  std::vector<Slot> slots_;
  std::array<Index, kHighestKey + 1> takes_{};  ///< How often each key has been pressed.
  std::uint64_t pressed_ = 0;
};

}  // namespace wavematch
