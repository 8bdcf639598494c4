#include "core/device/devices.h"

#include <algorithm>
#include <array>
#include <map>

#include "core/device/linux/pulse_connection.h"
#include "core/device/linux/pulse_port.h"
#include "core/device/linux/sound_systems.h"
#include "core/device/output_stream.h"
#include "core/device/rtaudio_port.h"

namespace wavematch {
namespace {

// Under a sound server, ALSA's devices are busy or lead to the same server.
constexpr std::array kSoundSystems{SoundSystem::Pulse, SoundSystem::Jack, SoundSystem::Alsa};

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
  std::vector<AudioDevice> ask(SoundSystem system) {
    // PipeWire's JACK has the same devices again, and RtAudio fails on its changing buffer size.
    if (system == SoundSystem::Jack && jackIsPipeWire() && !of(SoundSystem::Pulse).empty()) {
      return {};
    }
    // ALSA's default leads to the same server, and would wait for it much longer.
    if (system == SoundSystem::Alsa && (serverHangs_ || reach_ == Reach::ServersOnly)) {
      return {};
    }
    try {
      return system == SoundSystem::Pulse ? pulseDevices(direction_) : rtAudioDevices(system, direction_);
    } catch (const ServerHangs&) {
      serverHangs_ = true;
      return {};
    } catch (const std::exception&) {
      return {};  // One broken sound system leaves the others to try.
    }
  }

  Direction direction_;
  Reach reach_;
  bool serverHangs_ = false;
  std::map<SoundSystem, std::vector<AudioDevice>> known_;
};

/// Also by the name that it had before a twin came or went.
bool isCalled(const AudioDevice& device, const std::string& name) {
  const std::string suffix = " (" + device.address + ")";
  return !device.address.empty() &&
         (name == device.name || name == device.name + suffix || name + suffix == device.name);
}

}  // namespace

std::vector<std::string> deviceNames(Direction direction) {
  DeviceLists lists(direction, Reach::AnySystem);
  std::vector<std::string> names;
  for (const SoundSystem system : kSoundSystems) {
    for (const AudioDevice& device : lists.of(system)) {
      if (!device.address.empty()) {
        names.push_back(device.name);
      }
    }
  }
  return names;
}

void useFirstThatWorks(Direction direction, const std::string& name, Reach reach,
                       const std::function<void(const AudioDevice&)>& use) {
  DeviceLists lists(direction, reach);
  std::string firstFailure;
  const auto works = [&](const AudioDevice& device) {
    try {
      use(device);
      return true;
    } catch (const std::exception& error) {
      firstFailure = firstFailure.empty() ? error.what() : firstFailure;
      return false;
    }
  };
  const auto oneWorks = [&](const std::function<bool(const AudioDevice&)>& wanted) {
    return std::ranges::any_of(kSoundSystems, [&](SoundSystem system) {
      return std::ranges::any_of(lists.of(system),
                                 [&](const AudioDevice& device) { return wanted(device) && works(device); });
    });
  };
  using Standing = AudioDevice::Standing;
  if ((!name.empty() && oneWorks([&](const AudioDevice& device) { return isCalled(device, name); })) ||
      oneWorks([](const AudioDevice& device) { return device.standing == Standing::Default; }) ||
      oneWorks([](const AudioDevice& device) { return device.standing == Standing::LastResort; })) {
    return;
  }
  if (lists.serverHangs()) {
    throw ServerHangs();
  }
  if (!firstFailure.empty()) {
    throw AudioError(firstFailure);
  }
  throw AudioError(direction == Direction::Input ? "no input device was found" : "no sound device was found");
}

int rateFor(const AudioDevice& device, int wanted) {
  constexpr int kUsualRate = 48000;
  if (std::ranges::count(device.rates, static_cast<unsigned>(wanted)) > 0) {
    return wanted;
  }
  return device.ownRate > 0 ? device.ownRate : kUsualRate;
}

std::unique_ptr<AudioPort> openPort(const AudioDevice& device, AudioPort::Format format,
                                    AudioPort::Process process) {
  return device.system == SoundSystem::Pulse ? openPulsePort(device, format, std::move(process))
                                             : openRtAudioPort(device, format, std::move(process));
}

}  // namespace wavematch
