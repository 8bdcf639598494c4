#pragma once

#include "core/play/ring.h"
#include "core/synth/voice.h"

namespace wavematch {

/// A channel message. Every channel plays the one instrument.
struct MidiMessage {
  std::uint8_t status = 0;
  std::uint8_t first = 0;
  std::uint8_t second = 0;

  /// A velocity of 0 lets the key go.
  static MidiMessage key(int key, int velocity) {
    return {0x90, static_cast<std::uint8_t>(key), static_cast<std::uint8_t>(velocity)};
  }
  static MidiMessage pedal(bool down) { return {0xB0, 64, static_cast<std::uint8_t>(down ? 127 : 0)}; }
};

/// Plays a note at the keys that are pressed, with velocity, sustain pedal and pitch bend.
///
/// One control thread calls `setNote` and `play`, one MIDI thread `receive`, and one audio thread `addTo`.
/// The last two never allocate, free, lock or wait.
class LivePerformer {
 public:
  static constexpr Index kVoices = 32;
  static constexpr Cents kBendRange = 200;
  static constexpr Seconds kRelease = 0.25;

  /// For the keys pressed from now on; those that sound keep the note that they began with. May be null.
  void setNote(std::shared_ptr<const PlayableNote> note);
  void play(MidiMessage message) { fromControl_.push(message); }
  void receive(MidiMessage message) { fromMidi_.push(message); }
  /// The last that was set, unless `reset` has dropped it.
  std::shared_ptr<const PlayableNote> note() const {
    return entries_.empty() ? nullptr : entries_.back()->note;
  }
  /// Forgets all sound and waiting messages, and a note of another rate. Only while no audio thread runs.
  void reset(int sampleRate);

  /// To both channels, or without `right` only to the left.
  void addTo(std::span<float> left, std::span<float> right = {});

  /// Whether a key or the pedal holds that key's sound, as of the last block.
  bool isHeld(int key) const { return held_.at(key).load(); }

 private:
  struct Entry {
    std::shared_ptr<const PlayableNote> note;
    std::atomic<bool> finished = false;
  };
  enum class Hold : std::uint8_t { None, Key, Pedal };
  struct Slot {
    Voice voice;
    Entry* entry = nullptr;
    int key = 0;
    Hold hold = Hold::None;
    std::uint64_t serial = 0;
  };

  void obey(MidiMessage message);
  void control(int controller, int value);
  void press(int key, int velocity);
  void lift(int key);
  void letGo(Slot& slot, Seconds fade);
  void retire(Entry* entry);

  // The control thread's.
  std::vector<std::unique_ptr<Entry>> entries_;

  // Shared.
  std::atomic<Entry*> pending_ = nullptr;
  Ring<MidiMessage> fromControl_{1024};
  Ring<MidiMessage> fromMidi_{4096};
  std::array<std::atomic<bool>, 128> held_{};

  // The audio thread's. The spare slots let a stolen voice fade.
  Entry* current_ = nullptr;
  std::array<Slot, kVoices + 8> slots_{};
  std::uint64_t pressed_ = 0;
  bool pedal_ = false;
  double bend_ = 1;
  float loudest_ = 1;
};

}  // namespace wavematch
