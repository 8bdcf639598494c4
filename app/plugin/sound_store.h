#pragma once

#include <mutex>

#include "app/plugin/sound_slot.h"
#include "core/io/files.h"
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

/// Loads sounds for the audio thread, and remembers what the song is to keep. Any thread but the audio thread
/// may call it.
class SoundStore {
 public:
  SoundStore(InstrumentRelay& relay, int sampleRate);

  /// Prepares the built-in example, unless a first sound has been loaded or restored.
  void begin();
  /// `song` is what `songNumber` was when the user asked. A request for an earlier song is dropped. The other
  /// slot is not prepared again. After a failure, which throws, the last sound plays on.
  void load(SoundSlot slot, const Path& file, std::uint32_t song);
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
  void freeFinished();

 private:
  struct PreparedSound {
    StoredSound stored{};
    std::shared_ptr<const PlayableInstrument> playable{};
  };

  PreparedSound prepare(SoundSlot slot, StoredSound sound) const;
  /// With the mutex held.
  void offer();

  InstrumentRelay* relay_;
  int sampleRate_;
  std::atomic<std::uint32_t> song_ = 0;
  mutable std::mutex mutex_;
  PerSlot<PreparedSound> slots_;
  std::atomic<bool> begun_ = false;
};

}  // namespace wavematch::plugin
