#pragma once

#include <map>

#include "core/device/audio_port.h"

namespace wavematch {

/// This computer's, in the order in which they are tried.
std::span<const SoundSystem> soundSystems();

/// Asks each sound system once, and only when it is needed: some are slow to answer.
class DeviceLists {
 public:
  DeviceLists(Direction direction, Reach reach) : direction_(direction), reach_(reach) {}

  bool serverHangs() const { return serverHangs_; }

  const std::vector<AudioDevice>& of(SoundSystem system) {
    if (!known_.contains(system)) {
      known_.emplace(system, ask(system));
    }
    return known_.at(system);
  }

 private:
  /// None if the system is broken, which leaves the others to try.
  std::vector<AudioDevice> ask(SoundSystem system);

  Direction direction_;
  Reach reach_;
  bool serverHangs_ = false;
  std::map<SoundSystem, std::vector<AudioDevice>> known_;
};

}  // namespace wavematch
