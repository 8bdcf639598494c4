#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <mutex>

#include "core/device/audio_port.h"

/// What the ports share.
namespace wavematch {

/// Stops ALSA and JACK from printing about each device and server that is not there.
void silenceSoundLibraries();

/// An audio thread of RtAudio's calls it once, to get what priority it can.
void beginAudioThread(SoundSystem system);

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
