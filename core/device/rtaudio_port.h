#pragma once

#include <memory>

#include "core/device/audio_port.h"

/// JACK, ALSA and WASAPI, through RtAudio 5 or 6. Failures throw AudioError.
namespace wavematch {

inline constexpr const char* kRtAudioClientName = "Wavematch";

/// The one that RtAudio calls the default has that standing.
std::vector<AudioDevice> rtAudioDevices(SoundSystem system, Direction direction);

/// Returns once the device has asked for its first block.
std::unique_ptr<AudioPort> openRtAudioPort(const AudioDevice& device, AudioPort::Format format,
                                           AudioPort::Process process);

}  // namespace wavematch
