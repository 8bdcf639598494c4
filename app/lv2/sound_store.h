#pragma once

#include <mutex>

#include "core/io/files.h"
#include "core/play/instrument_relay.h"

namespace wavematch::lv2 {

/// What a song keeps of the sound.
struct StoredSound {
  Path file{};                                ///< Empty for the built-in example.
  std::shared_ptr<const std::string> text{};  ///< Null if the song has only a file, which could not be read.
  std::uint32_t atomType = 0;                 ///< That of the text in the song, or 0 for the usual one.
  bool isPlainInstrument = false;             ///< It has been read, and is not compressed.
};

/// Loads sounds for the audio thread, and remembers what the song is to keep. Any thread but the audio thread
/// may call it. After a failure, which throws, the last sound plays on.
class SoundStore {
 public:
  SoundStore(InstrumentRelay& relay, int sampleRate);

  /// Prepares the built-in example, unless a sound has been loaded or restored.
  void begin();
  /// `song` is what `songNumber` was when the user asked. A request for an earlier song is dropped.
  void load(const Path& file, std::uint32_t song);
  /// The sound of a song that is opened. Without its text, it is read from the file. The song keeps it even
  /// if it cannot be read, since a newer release may be able to.
  void restore(StoredSound sound);
  /// Any thread may ask.
  std::uint32_t songNumber() const { return song_.load(); }

  StoredSound current() const;
  /// The same for a song that is saved. An instrument in plain text, from an earlier release, is compressed
  /// once. Its numbers stay, so the song sounds exactly as it did.
  StoredSound compressed();
  void freeFinished();

 private:
  void put(StoredSound sound, std::uint32_t song);

  InstrumentRelay* relay_;
  int sampleRate_;
  std::atomic<std::uint32_t> song_ = 0;
  mutable std::mutex mutex_;
  StoredSound current_;
  std::atomic<bool> begun_ = false;
};

}  // namespace wavematch::lv2
