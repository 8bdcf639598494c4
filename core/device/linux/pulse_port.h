#pragma once

#include <memory>

#include "core/device/audio_port.h"

namespace wavematch {

/// A stream of PulseAudio or PipeWire, through libpulse. RtAudio cannot serve here: it merges the outputs of
/// a card, crashes on one that has no description, and never follows the default. Throws AudioError.
std::unique_ptr<AudioPort> openPulsePort(const AudioDevice& device, AudioPort::Format format,
                                         AudioPort::Process process);

}  // namespace wavematch
