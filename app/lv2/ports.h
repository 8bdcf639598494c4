#pragma once

#include <lv2/atom/atom.h>

#include <array>
#include <cstdint>

#include "core/play/performer.h"

namespace wavematch::lv2 {

inline constexpr const char* kPluginUri = "urn:wavematch:instrument";
inline constexpr const char* kFileUri = "urn:wavematch:instrument#file";
inline constexpr const char* kSoundUri = "urn:wavematch:instrument#sound";

/// The indices of wavematch.ttl. Songs depend on them, so a new port goes at the end.
enum class Port : std::uint8_t {
  Events,
  Replies,
  Left,
  Right,
  Gain,
  Attack,
  Release,
  Brightness,
  Vibrato,
  Noise,
  Tuning,
  BendRange,
  Reload,
  Freewheel,
  Count
};

/// The host's buffers. Any may be unconnected, and a control may hold anything.
class Ports {
 public:
  void connect(std::uint32_t index, void* buffer);

  const LV2_Atom_Sequence* events() const { return static_cast<const LV2_Atom_Sequence*>(at(Port::Events)); }
  LV2_Atom_Sequence* replies() const { return static_cast<LV2_Atom_Sequence*>(at(Port::Replies)); }
  /// Empty if it is unconnected.
  std::span<float> audio(Port port, Frames frames) const;
  PlayControls controls() const;
  bool isOn(Port port) const { return valueOf(port, 0, 1) > 0; }

 private:
  void* at(Port port) const { return buffers_.at(static_cast<std::size_t>(port)); }
  /// Every control rests at 0.
  double valueOf(Port port, double low, double high) const;

  std::array<void*, static_cast<std::size_t>(Port::Count)> buffers_{};
};

}  // namespace wavematch::lv2
