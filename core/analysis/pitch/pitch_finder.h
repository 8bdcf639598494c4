#pragma once

#include <optional>

#include "core/dsp/signal.h"

namespace wavematch {

/// From a little under the piano's A0 to beyond an organ's top pipe.
inline constexpr Hertz kLowestPitch = 25;
inline constexpr Hertz kHighestPitch = 10000;

/// What a file tells of a note's pitch besides the mean of its channels.
struct PitchClues {
  std::span<const float> side{};  ///< A channel less the mean, in step with the signal; or empty.
  std::optional<Hertz> root{};    ///< From a sampler's chunk.
  std::optional<Hertz> named{};   ///< From the file's name, where the octave is often wrong.

  /// For the excerpt that begins at frame `first`.
  PitchClues from(Frames first) const;
};

/// A strong harmonic that the mean of the channels has all but lost.
struct CancelledHarmonic {
  Hertz frequency = 0;
  Decibels loss = 0;
};

struct PitchVerdict {
  std::optional<Hertz> pitch{};  ///< To within about a quarter tone; nothing if the sound has none.
  std::vector<Hertz> others{};   ///< If there is doubt, what else it may be, the likeliest first.
  std::optional<CancelledHarmonic> cancelled{};
  bool ofModes = false;  ///< Whether its partials are those of a bar, a bell or a drum.
};

/// Weighs the period of the wave against the series that explain the peaks of its spectrum. A root or a name
/// only chooses among pitches that are in doubt. The signal must be free of infrasound.
PitchVerdict judgePitch(const Signal& signal, const PitchClues& clues);

/// The verdict's pitch, from the signal alone.
std::optional<Hertz> findRoughPitch(const Signal& signal);

}  // namespace wavematch
