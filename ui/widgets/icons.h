#pragma once

#include <QIcon>
#include <cstdint>

namespace wavematch::ui {

enum class Symbol : std::uint8_t {
  Open,
  Save,
  Export,
  Play,
  Stop,
  Loop,
  Keys,
  Recording,
  Synthetic,
  Difference,
  Kept,
  Amplitude,
  Frequency,
  Trace,
  Snap,
  Decibels,
  Match
};

/// The desktop's icon where its theme has one, and otherwise our own drawing. Either follows the palette.
QIcon iconOf(Symbol symbol);

}  // namespace wavematch::ui
