#include "core/device/devices.h"

#include <algorithm>
#include <optional>

#include "core/device/output_stream.h"

namespace wavematch {
namespace {

std::vector<AudioDevice> devicesOf(Direction direction, RtAudio::Api api) {
  const bool input = direction == Direction::Input;
  try {
    std::vector<AudioDevice> devices = RtAudioPort(api).devices();
    std::erase_if(devices, [&](const AudioDevice& device) {
      return (input ? device.info.inputChannels : device.info.outputChannels) == 0;
    });
    std::ranges::stable_partition(devices, [&](const AudioDevice& device) {
      return input ? device.info.isDefaultInput : device.info.isDefaultOutput;
    });
    return devices;
  } catch (const AudioError&) {
    return {};  // One broken sound system leaves the others to try.
  }
}

}  // namespace

std::vector<std::string> deviceNames(Direction direction) {
  std::vector<std::string> names;
  for (const RtAudio::Api api : RtAudioPort::apis()) {
    for (const AudioDevice& device : devicesOf(direction, api)) {
      names.push_back(device.name);
    }
  }
  return names;
}

AudioDevice chooseDevice(Direction direction, const std::string& name) {
  std::optional<AudioDevice> fallback;
  for (const RtAudio::Api api : RtAudioPort::apis()) {
    for (const AudioDevice& device : devicesOf(direction, api)) {
      if (name.empty() || device.name == name) {
        return device;
      }
      fallback = fallback.value_or(device);
    }
  }
  if (!fallback) {
    throw AudioError(direction == Direction::Input ? "no input device was found"
                                                   : "no sound device was found");
  }
  return *fallback;
}

int rateFor(const AudioDevice& device, int wanted) {
  if (std::ranges::count(device.info.sampleRates, static_cast<unsigned>(wanted)) > 0) {
    return wanted;
  }
  return device.info.preferredSampleRate > 0 ? static_cast<int>(device.info.preferredSampleRate) : 48000;
}

RtAudio::StreamParameters parametersFor(RtAudioPort& port, const AudioDevice& device, unsigned channels) {
  RtAudio::StreamParameters parameters;
  parameters.nChannels = channels;
  // RtAudio 6 numbers the devices anew for each object.
  parameters.deviceId = device.id;
  for (const AudioDevice& listed : port.devices()) {
    parameters.deviceId = listed.name == device.name ? listed.id : parameters.deviceId;
  }
  return parameters;
}

}  // namespace wavematch
