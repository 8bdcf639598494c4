#pragma once

#include <optional>

#include "core/dsp/signal.h"

namespace wavematch {

/// A little beyond the piano's A0 and C8.
inline constexpr Hertz kLowestPitch = 25;
inline constexpr Hertz kHighestPitch = 4500;

/// The note's pitch to within about a quarter tone, or nothing if it has none. The signal must be free
/// of infrasound. Loud stretches vote, each by its normalised difference function (de Cheveigné and
/// Kawahara 2002), so the fundamental may be weak or missing.
std::optional<Hertz> findRoughPitch(const Signal& signal);

}  // namespace wavematch
