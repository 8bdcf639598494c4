#pragma once

#include <mutex>

#include "app/plugin/sound_slot.h"
#include "app/plugin/sound_summary.h"
#include "core/dsp/progress.h"
#include "core/play/instrument_relay.h"

namespace wavematch::plugin {

/// What a song keeps of a sound. With neither file nor text, it is the built-in example in the first slot,
/// and no sound in the second.
struct StoredSound {
  Path file{};
  std::shared_ptr<const std::string> text{};  ///< Null if the song has only a file, which could not be read.
  std::uint32_t textType = 0;                 ///< As the host tagged the text, or 0 for the usual type.
  bool isPlainInstrument = false;             ///< It has been read, and is not compressed.
};

/// What the user is to know of the last thing that was asked of a slot. Each line names its file.
struct SlotMessages {
  std::string failure{};
  std::vector<std::string> remarks{};
};

/// Loads sounds for the audio thread, and remembers what the song is to keep. Any thread but the audio thread
/// may call it.
class SoundStore {
 public:
  struct View {
    Path file{};
    std::shared_ptr<const SoundSummary> summary{};  ///< Null if what the song keeps does not play.
    SlotMessages messages{};
  };

  /// Until it has a rate, which is not 0, it reads sounds but prepares none.
  SoundStore(InstrumentRelay& relay, int sampleRate);

  /// Prepares the sounds again if it differs.
  void setSampleRate(int sampleRate);
  /// Prepares the built-in example, unless a first sound has been loaded or restored.
  void begin();
  /// A recording or a folder is matched first. `song` is what `songNumber` was when the user asked. A request
  /// for an earlier song is dropped. The other slot is not prepared again. After a failure or a cancel, which
  /// throw, the last sound plays on.
  void load(SoundSlot slot, const Path& file, std::uint32_t song, Progress& progress);
  /// The sounds of a song that is opened. One without its text is read from its file. Returns a message for
  /// each that cannot be read. The song keeps those too, since a newer release may be able to read them.
  /// Meanwhile the last first sound plays on, or there is no second.
  std::vector<std::string> restore(const PerSlot<StoredSound>& sounds);
  /// Any thread may ask.
  std::uint32_t songNumber() const { return song_.load(); }

  StoredSound current(SoundSlot slot) const;
  /// The same for a song that is saved. An instrument in plain text, from an earlier release, is compressed
  /// once. Its numbers stay, so the song sounds exactly as it did.
  StoredSound compressed(SoundSlot slot);
  /// Whether it still has the built-in example alone.
  bool isUntouched() const;

  View view(SoundSlot slot) const;
  void tell(SoundSlot slot, SlotMessages messages);

  void freeFinished();

 private:
  struct PreparedSound {
    StoredSound stored{};
    StoredSound played{};              ///< The same, unless that cannot be read.
    std::optional<Playable> parsed{};  ///< Only until it is prepared, since it is large.
    std::shared_ptr<const PlayableInstrument> playable{};
    std::shared_ptr<const SoundSummary> summary{};
    SlotMessages messages{};

    void prepareAt(int sampleRate);
  };

  PreparedSound prepare(SoundSlot slot, StoredSound sound, Progress& progress) const;
  /// Prepares whatever was made for another rate, and hands both sounds to the audio thread.
  void offer();

  InstrumentRelay* relay_;
  std::atomic<int> sampleRate_;
  std::atomic<std::uint32_t> song_ = 0;
  mutable std::mutex mutex_;
  PerSlot<PreparedSound> slots_;
  std::atomic<bool> begun_ = false;
};

}  // namespace wavematch::plugin
