#pragma once

#include <limits>

#include "core/instrument/key_voice.h"
#include "core/play/keys_down.h"
#include "core/play/midi_channels.h"
#include "core/play/play_controls.h"

namespace wavematch {

/// A voice, and what keeps it sounding.
struct VoiceSlot {
  enum class Hold : std::uint8_t { None, Key, Pedal };

  KeyVoice* voice = nullptr;
  const PlayableInstrument* instrument = nullptr;  ///< Null if it is free.
  KeysDown::Key press{};
  Finger finger{};
  Hold hold = Hold::None;
  bool underSostenuto = false;  ///< That pedal is down.
  bool caught = false;          ///< Its key was down when that pedal went down.
  bool slurred = false;
  bool stolen = false;
  /// The dynamic with which a blown note was let go.
  std::optional<double> lastBreath{};
  /// Once it has been silenced, it heeds no controller.
  std::optional<Touch> lastTouch{};
  Touch beforeTurn{};  ///< Only within `VoicePool::turnControls`.
  Frames done = 0;     ///< Of the block.
};

/// The voices of a performer, and the block that they play into. A voice is played only as far as a change
/// to it needs, so a message costs nothing for the voices that it does not concern.
class VoicePool {
 public:
  /// It reads the two, which must outlive it. It makes `ready` voices, and allocates more up to `most`.
  VoicePool(const MidiChannels& channels, const PlayControls& controls, Index ready, Index most);

  /// Those in use, the oldest first.
  std::span<VoiceSlot> slots() { return slots_; }
  std::span<const VoiceSlot> slots() const { return slots_; }
  Touch touchOf(const Finger& finger, const PlayableInstrument& instrument) const;
  Touch touchOf(const VoiceSlot& slot) const;
  /// The most that it will still reach, as a gain.
  double loudnessOf(const VoiceSlot& slot) const;

  /// A slot whose voice has yet to be started. If too many sound, the least audible fades out. Other slots
  /// may move.
  VoiceSlot& add(const PlayableInstrument& instrument);
  /// Later breath is meant for the next note.
  void keepBreath(VoiceSlot& slot) const;
  /// It fades out at once. One that has not begun to sound is dropped.
  void cut(VoiceSlot& slot);
  /// The same for a voice that nothing will cover, so that it must not click.
  void silence(VoiceSlot& slot);
  /// `turn` changes the controls. The voices follow gently.
  template <typename Turn>
  void turnControls(Turn turn) {
    beginTurn();
    turn();
    endTurn();
  }
  void clear();

  void beginBlock(std::span<float> left, std::span<float> right, Index mostParts);
  /// Changes take effect at this frame. It never goes back, nor beyond the block.
  void advanceTo(Frames frame) { now_ = std::clamp<Frames>(frame, now_, std::ssize(left_)); }
  /// Call it before any change to the slot, or to a controller that governs it. Its voice may end.
  void catchUp(VoiceSlot& slot);
  /// Returns how many parts were played.
  Index endBlock();

 private:
  void beginTurn();
  void endTurn();
  /// It no longer counts among those that sound.
  static void retire(VoiceSlot& slot);
  void stealIfFull();
  void dropEnded();
  /// Chooses the faintest rank of parts that fits the budget.
  void rankParts();

  const MidiChannels* channels_;
  const PlayControls* controls_;
  Index most_;
  std::vector<std::unique_ptr<KeyVoice>> voices_;
  std::vector<KeyVoice*> free_;
  std::vector<VoiceSlot> slots_;

  std::span<float> left_;
  std::span<float> right_;
  Frames now_ = 0;
  Index mostParts_ = std::numeric_limits<Index>::max();
  bool ranked_ = false;
  int lowestRank_ = 0;
  Index parts_ = 0;
};

}  // namespace wavematch
