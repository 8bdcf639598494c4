#pragma once

#include <cstdint>

namespace wavematch::plugin::gui {

struct Colour {
  std::uint32_t rgb = 0;
  double alpha = 1;

  constexpr Colour faded(double share) const { return {rgb, alpha * share}; }
};

/// After the editor's dark theme.
namespace colours {

inline constexpr Colour kWindow{0x222428};
inline constexpr Colour kCard{0x2C2E33};
inline constexpr Colour kWell{0x16181B};
inline constexpr Colour kRaised{0x3B3E45};
inline constexpr Colour kText{0xE8E8E8};
inline constexpr Colour kSoftText{0xB9BDC4};
inline constexpr Colour kFaintText{0x92979F};
inline constexpr Colour kWhite{0xFFFFFF};
inline constexpr Colour kBlack{0x000000};
inline constexpr Colour kOrange{0xFF8A3D};
inline constexpr Colour kBlue{0x56B4E9};
inline constexpr Colour kGreen{0x3CCB9F};
inline constexpr Colour kYellow{0xF0E442};
inline constexpr Colour kRed{0xFF7B72};

}  // namespace colours
}  // namespace wavematch::plugin::gui
