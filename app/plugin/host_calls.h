#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <span>
#include <string_view>

/// What every format needs where a host calls it.
namespace wavematch::plugin {

inline constexpr const char* kPluginName = "Wavematch";
inline constexpr const char* kVendor = "Wavematch developers";

/// No exception may reach the host.
template <typename Result, typename Work>
Result orElse(Result otherwise, Work work) noexcept {
  try {
    return work();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "Wavematch: %s\n", error.what());
    return otherwise;
  }
}

/// As much of some ASCII as fits, with a closing zero. `room` may hold UTF-16.
template <typename Character, std::size_t Extent>
void copyText(std::string_view text, std::span<Character, Extent> room) {
  if (!room.empty()) {
    *std::ranges::copy(text.substr(0, room.size() - 1), room.begin()).out = 0;
  }
}

/// A velocity, a pressure or a controller, from the share that CLAP and VST3 give.
inline std::uint8_t sevenBitsOf(double share, int least = 0) {
  constexpr int kFull = 127;
  return static_cast<std::uint8_t>(
      std::max<long>(least, share > 0 ? std::lround(std::min(share, 1.0) * kFull) : 0));
}

}  // namespace wavematch::plugin
