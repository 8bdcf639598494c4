#pragma once

#include <cstdint>

namespace wavematch::ui {

enum class Theme : std::uint8_t { Desktop, Light, Dark };

/// Applies the remembered choice, and follows the desktop from then on. Call it once.
void startTheme();

Theme chosenTheme();
void chooseTheme(Theme theme);

}  // namespace wavematch::ui
