#include "core/device/device_lists.h"

#include <algorithm>
#include <array>

#include "core/device/devices.h"
#include "core/device/linux/pulse_connection.h"
#include "core/device/linux/pulse_port.h"
#include "core/device/linux/sound_systems.h"
#include "core/device/output_stream.h"
#include "core/device/rtaudio_port.h"

namespace wavematch {
namespace {

using Standing = AudioDevice::Standing;

void putDefaultsFirst(std::vector<AudioDevice>& devices) {
  std::ranges::stable_partition(
      devices, [](const AudioDevice& device) { return device.standing == Standing::Default; });
}

std::vector<AudioDevice> jackDevices(Direction direction) {
  const std::optional<std::vector<std::string>> cards = jackCards();
  if (!cards) {
    return {};
  }
  // To RtAudio every JACK client is a device, our own too.
  std::vector<AudioDevice> devices = rtAudioDevices(SoundSystem::Jack, direction);
  std::erase_if(devices,
                [](const AudioDevice& device) { return device.address.starts_with(kRtAudioClientName); });
  for (AudioDevice& device : devices) {
    device.standing =
        std::ranges::count(*cards, device.address) > 0 ? Standing::Default : Standing::OnlyByName;
  }
  putDefaultsFirst(devices);
  return devices;
}

std::vector<AudioDevice> alsaDevices(Direction direction) {
  std::vector<AudioDevice> devices = rtAudioDevices(SoundSystem::Alsa, direction);
  putDefaultsFirst(devices);
  for (AudioDevice& device : devices) {
    device.standing = &device == &devices.front() ? Standing::LastResort : Standing::OnlyByName;
  }
  return devices;
}

}  // namespace

std::span<const SoundSystem> soundSystems() {
  // Under a sound server, ALSA's devices are busy or lead to the same server.
  static constexpr std::array kInOrder{SoundSystem::Pulse, SoundSystem::Jack, SoundSystem::Alsa};
  return kInOrder;
}

std::vector<AudioDevice> DeviceLists::ask(SoundSystem system) {
  // PipeWire's JACK has the same devices again, and RtAudio fails on its changing buffer size.
  if (system == SoundSystem::Jack && jackIsPipeWire() && !of(SoundSystem::Pulse).empty()) {
    return {};
  }
  // ALSA's default leads to the same server, and would wait for it much longer.
  if (system == SoundSystem::Alsa && (serverHangs_ || reach_ == Reach::ServersOnly)) {
    return {};
  }
  try {
    if (system == SoundSystem::Pulse) {
      return pulseDevices(direction_);
    }
    return system == SoundSystem::Jack ? jackDevices(direction_) : alsaDevices(direction_);
  } catch (const ServerHangs&) {
    serverHangs_ = true;
    return {};
  } catch (const std::exception&) {
    return {};
  }
}

std::unique_ptr<AudioPort> openPort(const AudioDevice& device, AudioPort::Format format,
                                    AudioPort::Process process) {
  return device.system == SoundSystem::Pulse ? openPulsePort(device, format, std::move(process))
                                             : openRtAudioPort(device, format, std::move(process));
}

}  // namespace wavematch
