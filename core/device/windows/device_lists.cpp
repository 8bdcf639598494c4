#include "core/device/device_lists.h"

#include <algorithm>
#include <array>

#include "core/device/port_support.h"
#include "core/device/rtaudio_port.h"

namespace wavematch {

std::span<const SoundSystem> soundSystems() {
  static constexpr std::array kInOrder{SoundSystem::Wasapi};
  return kInOrder;
}

std::vector<AudioDevice> DeviceLists::ask(SoundSystem system) {
  std::vector<AudioDevice> devices;
  try {
    devices = rtAudioDevices(system, direction_);
  } catch (const std::exception&) {
    return {};
  }
  for (AudioDevice& device : devices) {
    // RtAudio takes any rate, but converts it on the audio thread and allocates for each block.
    device.rates = {static_cast<unsigned>(device.ownRate)};
  }
  // The default is listed once more with no address, so that it can be followed.
  if (const auto usual = std::ranges::find(devices, AudioDevice::Standing::Default, &AudioDevice::standing);
      usual != devices.end()) {
    AudioDevice followed = *usual;
    followed.address.clear();
    usual->standing = AudioDevice::Standing::OnlyByName;
    devices.insert(devices.begin(), followed);
  }
  return devices;
}

void silenceSoundLibraries() {}

void beginAudioThread(SoundSystem /*system*/) {}  // RtAudio has enlisted it with Windows' scheduler.

}  // namespace wavematch
