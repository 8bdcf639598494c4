#pragma once

#include <memory>

#include "core/device/audio_port.h"

/// JACK and ALSA, through RtAudio 5 or 6. Failures throw AudioError.
namespace wavematch {

/// The default first.
std::vector<AudioDevice> rtAudioDevices(SoundSystem system, Direction direction);

/// Returns once the device has asked for its first block.
std::unique_ptr<AudioPort> openRtAudioPort(const AudioDevice& device, AudioPort::Format format,
                                           AudioPort::Process process);

}  // namespace wavematch
