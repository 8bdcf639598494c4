#pragma once

#include <cstdint>

#include "core/device/rtaudio_port.h"

/// What playing and recording share in finding and opening a device.
namespace wavematch {

enum class Direction : std::uint8_t { Output, Input };

std::vector<std::string> deviceNames(Direction direction);
/// The named device or, if the name is empty or unknown, the default one. Throws AudioError.
AudioDevice chooseDevice(Direction direction, const std::string& name);
/// `wanted` if the device can run at that, else its own.
int rateFor(const AudioDevice& device, int wanted);
/// The first `channels` of the device, as `port` knows it.
RtAudio::StreamParameters parametersFor(RtAudioPort& port, const AudioDevice& device, unsigned channels);

}  // namespace wavematch
