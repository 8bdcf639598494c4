#pragma once

#include <array>
#include <cstdint>

namespace wavematch::plugin {

/// The two ends of the morph. There is always a first sound, and there may be a second.
enum class SoundSlot : std::uint8_t { First, Second };
inline constexpr std::array kSoundSlots{SoundSlot::First, SoundSlot::Second};

template <typename Value>
struct PerSlot {
  Value first{};
  Value second{};

  Value& operator[](SoundSlot slot) { return slot == SoundSlot::First ? first : second; }
  const Value& operator[](SoundSlot slot) const { return slot == SoundSlot::First ? first : second; }
};

}  // namespace wavematch::plugin
