#pragma once

#include <limits>

#include "core/instrument/playable_instrument.h"
#include "core/play/keys_down.h"
#include "core/play/midi_channels.h"
#include "core/play/play_controls.h"

namespace wavematch {

class VoicePool;
struct VoiceSlot;

using KeySet = std::bitset<kHighestKey + 1>;

/// Plays an instrument from MIDI messages. A message takes effect at the next frame that is asked for, or
/// where a `BlockCursor` stands.
///
/// All calls belong to one thread. Nothing locks or waits. Up to `kVoices`, only the constructor allocates.
class Performer {
 public:
  static constexpr Index kVoices = 32;
  static constexpr Index kAllParts = std::numeric_limits<Index>::max();

  /// Beyond `mostVoices`, a key takes the voice that is least audible.
  explicit Performer(Index mostVoices);
  Performer() : Performer(kVoices) {}
  Performer(const Performer&) = delete;
  Performer& operator=(const Performer&) = delete;
  ~Performer();

  /// For the keys pressed from now on; those that sound keep the one that they began with. May be null.
  /// It must live for as long as the performer `uses` it.
  void setInstrument(const PlayableInstrument* instrument);
  /// Its instrument's, or 0.
  int sampleRate() const { return instrument_ != nullptr ? instrument_->sampleRate() : 0; }
  bool uses(const PlayableInstrument* instrument) const;
  /// The keys that sound glide to them, from where a message would take effect.
  void setControls(const PlayControls& controls);
  /// The same for the morph alone. It overrules controller 16 also if the controls have this value already.
  void setMorph(double morph);
  /// From 0 to 1, as the controls or controller 16 have last set it.
  double morph() const { return lastMorph_; }

  MidiSetup setup() const { return channels_.setup(); }
  void setSetup(const MidiSetup& setup) { channels_.setSetup(setup); }

  void obey(MidiMessage message, Origin origin = Origin::Midi);
  /// The next press of the key plays that take, counted from 0.
  void chooseTake(int key, Index take) { takes_.at(key) = take; }
  /// Each key starts again with its first take, unvaried.
  void forgetRepeats();
  /// On every channel, whatever the pedals do.
  void letAllGo();
  /// Everything fades out at once. All keys are lifted, and the controllers are reset.
  void silence();
  /// Forgets all sound, all controllers and the setup.
  void reset();

  /// To both channels, or without `right` only to the left. If the keys have more partials and bands of noise
  /// than `mostParts`, the faintest are left out. Returns how many were played.
  Index addTo(std::span<float> left, std::span<float> right = {}, Index mostParts = kAllParts);

  bool sounding() const;
  /// Those that a finger or a pedal holds.
  KeySet heldKeys() const;

 private:
  friend class BlockCursor;

  PlayingStyle styleOf(const PlayableInstrument* instrument) const;
  /// A setting that has changed since `earlier` wins over the controllers that overruled it.
  void followStyle(const PlayingStyle& earlier);
  bool isLegato(int channel) const;
  Seconds glideOn(int channel) const;

  void press(int channel, int key, int velocity);
  /// In legato. If the key cannot be slurred to, it ends what its line still plays, and returns false.
  bool carryLineTo(const KeysDown::Key& key);
  /// The voice that a key on the channel would be slurred from.
  VoiceSlot* leadOf(int channel);
  /// Returns false if the voice cannot go there.
  bool slur(VoiceSlot& slot, const KeysDown::Key& key);
  /// The key that a portamento to this one begins on.
  std::optional<int> portamentoFrom(int channel);
  void strike(const KeysDown::Key& key);
  /// An earlier voice of the same key gives way to the new one, unless it is louder.
  void restrike(VoiceSlot& earlier, VoiceSlot& later);
  void lift(int channel, int key);
  /// To the last key of its line that is still down. Returns false if there is none.
  bool slurBack(VoiceSlot& slot);
  void control(int sender, MidiMessage message);
  void resetSystem();
  /// Lets the voice go if neither a finger nor a pedal holds it.
  void followHolds(VoiceSlot& slot);
  void letGo(VoiceSlot& slot);

  const PlayableInstrument* instrument_ = nullptr;
  PlayControls controls_;
  MidiChannels channels_;
  std::unique_ptr<KeysDown> keys_;
  std::unique_ptr<VoicePool> pool_;
  std::array<Index, kHighestKey + 1> takes_{};
  std::array<std::uint32_t, kHighestKey + 1> strikes_{};
  struct Line {
    std::optional<int> lastKey;
    std::optional<int> beforeChord;  ///< Where the last portamento began.
  };
  std::array<Line, kPlayedChannels> lines_{};
  double lastMorph_ = 0;
};

}  // namespace wavematch
