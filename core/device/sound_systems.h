#pragma once

#include <jack/types.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

/// What RtAudio and RtMidi do not tell, or tell only with noise on the terminal.
namespace wavematch {

/// Stops ALSA and JACK from printing about each device and server that is not there.
void silenceSoundLibraries();

bool alsaSequencerIsThere();

/// The JACK clients that stand for sound cards, or nothing if no server runs.
std::optional<std::vector<std::string>> jackCards();
/// Whether the JACK library is PipeWire's stand-in.
bool jackIsPipeWire();

/// Notices when the JACK server ends, which RtMidi does not.
class JackWatch {
 public:
  JackWatch();
  JackWatch(const JackWatch&) = delete;
  JackWatch& operator=(const JackWatch&) = delete;
  ~JackWatch();

  bool serverEnded() const { return ended_; }

 private:
  std::atomic<bool> ended_ = false;
  jack_client_t* client_;
};

/// Polls until `done` holds. Returns false if that takes too long.
bool holdsWithin(std::chrono::milliseconds patience, const std::function<bool()>& done);

}  // namespace wavematch
