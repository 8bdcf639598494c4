#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

/// What the ports to ALSA and JACK share, and what RtAudio tells only with noise on the terminal.
namespace wavematch {

/// Stops ALSA and JACK from printing about each device and server that is not there.
void silenceSoundLibraries();

/// Frees a list that JACK has given, which may be null.
std::vector<std::string> jackNamesOf(const char** list);

/// The JACK clients that stand for sound cards, or nothing if no server runs.
std::optional<std::vector<std::string>> jackCards();
/// Whether the JACK library is PipeWire's stand-in.
bool jackIsPipeWire();

/// For the few bytes that a late callback may touch after its port has gone.
template <typename Link>
Link& neverFreed() {
  static std::mutex mutex;
  static auto* const all = new std::deque<Link>;
  const std::scoped_lock lock(mutex);
  return all->emplace_back();
}

/// Polls until `done` holds. Returns false if that takes too long.
bool holdsWithin(std::chrono::milliseconds patience, const std::function<bool()>& done);

}  // namespace wavematch
