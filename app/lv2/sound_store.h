#pragma once

#include <mutex>

#include "core/io/files.h"
#include "core/play/instrument_relay.h"

namespace wavematch::lv2 {

/// What a song keeps of the sound.
struct StoredSound {
  Path file{};  ///< Empty for the built-in example.
  std::shared_ptr<const std::string> text{};
};

/// Loads sounds for the audio thread, and remembers the one that plays. Any thread but the audio thread may
/// call it. After a failure, which throws, the last sound stays.
class SoundStore {
 public:
  /// It begins with the built-in example.
  SoundStore(InstrumentRelay& relay, int sampleRate);

  /// `song` is what `songNumber` was when the user asked. A request for an earlier song is dropped.
  void load(const Path& file, std::uint32_t song);
  /// The sound of a song that is opened. Without its text, it is read from the file.
  void restore(StoredSound sound);
  /// Any thread may ask.
  std::uint32_t songNumber() const { return song_.load(); }

  StoredSound current() const;
  void freeFinished();

 private:
  void put(StoredSound sound, std::uint32_t song);

  InstrumentRelay* relay_;
  int sampleRate_;
  std::atomic<std::uint32_t> song_ = 0;
  mutable std::mutex mutex_;
  StoredSound current_;
};

}  // namespace wavematch::lv2
