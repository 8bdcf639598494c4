#pragma once

#include <memory>

#include "core/device/audio_port.h"

/// What playing and recording share in finding and opening a device.
namespace wavematch {

std::vector<std::string> deviceNames(Direction direction);

/// Calls `use` with the named device, and then with each sound system's default, until it does not throw.
/// Throws AudioError with the first failure if none serves.
void useFirstThatWorks(Direction direction, const std::string& name, Reach reach,
                       const std::function<void(const AudioDevice&)>& use);

/// `wanted` if the device can run at that, else its own.
int rateFor(const AudioDevice& device, int wanted);

/// Throws AudioError.
std::unique_ptr<AudioPort> openPort(const AudioDevice& device, AudioPort::Format format,
                                    AudioPort::Process process);

}  // namespace wavematch
