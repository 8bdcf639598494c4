#pragma once

#include "core/model/midi.h"

namespace wavematch {

/// Where a message comes from. The editor's own keys and its previews each have a channel beyond MIDI's, so
/// that no controller mutes or bends them.
enum class Origin : std::uint8_t { Midi, Screen, Preview };

inline constexpr int kScreenChannel = kMidiChannels;
inline constexpr int kPreviewChannel = kMidiChannels + 1;
inline constexpr int kPlayedChannels = kMidiChannels + 2;

inline int channelOf(MidiMessage message, Origin origin) {
  const int own = origin == Origin::Screen ? kScreenChannel : kPreviewChannel;
  return origin == Origin::Midi ? message.channel() : own;
}

}  // namespace wavematch
