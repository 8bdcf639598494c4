#pragma once

#include <string_view>

#include "core/model/edits/edits.h"

/// A point's time and value in the units that people think in.
namespace wavematch {

enum class PointQuantity : std::uint8_t {
  Level,        ///< In decibels; minus infinity for silence.
  PitchBefore,  ///< In hertz: the mean from the last frequency point to this one.
  PitchAfter,   ///< The same up to the next, for the first point.
  Count,        ///< Of cycles, for a frequency point that is alone.
  Phase,        ///< In radians.
};

PointQuantity quantityOf(const Note& note, PointId id);
double quantityAt(const Note& note, PointId id);
/// A new pitch leaves the pitches of all other stretches as they are. It may add points.
Insertion withQuantityAt(const Note& note, PointId id, double value);

/// Reads a bare number in the quantity's own unit, and also "-6 dB", "0.5x", "50%", "-inf", "1.2 kHz", "A4",
/// "+12 cents" (from the note's pitch) or "90°". Nothing if that is no possible value for the point.
std::optional<double> parseQuantity(std::string_view text, const Note& note, PointId id);

/// Reads "0.75", "0,75 s" or "750 ms".
std::optional<Seconds> parseTime(std::string_view text);

}  // namespace wavematch
