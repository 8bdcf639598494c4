#pragma once

#include <lv2/atom/atom.h>

#include "app/plugin/controls.h"

namespace wavematch::plugin::lv2 {

inline constexpr const char* kPluginUri = "urn:wavematch:instrument";
inline constexpr const char* kFileUri = "urn:wavematch:instrument#file";
inline constexpr const char* kSoundUri = "urn:wavematch:instrument#sound";
inline constexpr const char* kSecondFileUri = "urn:wavematch:instrument#secondFile";
inline constexpr const char* kSecondSoundUri = "urn:wavematch:instrument#secondSound";
inline constexpr const char* kMidiSetupUri = "urn:wavematch:instrument#midiSetup";

/// The indices of wavematch.ttl, on which songs depend. The controls follow in the order of `Control`.
enum class Port : std::uint8_t { Events, Replies, Left, Right, FirstControl };

/// The host's buffers. Any may be unconnected.
class Ports {
 public:
  void connect(std::uint32_t index, void* buffer);

  const LV2_Atom_Sequence* events() const { return static_cast<const LV2_Atom_Sequence*>(at(Port::Events)); }
  LV2_Atom_Sequence* replies() const { return static_cast<LV2_Atom_Sequence*>(at(Port::Replies)); }
  /// Empty if it is unconnected.
  std::span<float> audio(Port port, Frames frames) const;
  /// One that is unconnected is 0.
  ControlValues controls() const;

 private:
  void* at(Port port) const { return buffers_.at(static_cast<std::size_t>(port)); }

  std::array<void*, static_cast<std::size_t>(Port::FirstControl) + kControlCount> buffers_{};
};

}  // namespace wavematch::plugin::lv2
