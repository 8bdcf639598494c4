#pragma once

#include "core/model/note.h"
#include "core/timbre/principal_axes.h"

/// Each harmonic's level over time, measured as by Laughlin (1989).
namespace wavematch {

inline constexpr Seconds kEnvelopeStep = 1024.0 / 28185;
inline constexpr Index kEnvelopeHarmonics = 20;

struct HarmonicEnvelopes {
  Hertz pitch = 0;
  Seconds onset = 0;
  double peak = 1;  ///< Of the wave. The levels are shares of it.
  Rows levels;      ///< A row for each harmonic. Point j lies j + ½ steps after the onset.

  Index points() const { return levels.empty() ? 0 : std::ssize(levels.front()); }
};

/// A sinusoid that was found near a harmonic.
struct FoundPartial {
  Hertz frequency = 0;
  double level = 0;  ///< 0 if it is lost in noise; the frequency is then a guess.
};

/// Up to `count`, from a long transform at the onset. They may be stretched, as on a string.
std::vector<FoundPartial> findPartials(const Signal& signal, Hertz pitch, Index count = kEnvelopeHarmonics);

/// For up to `mostPoints` steps. Throws std::invalid_argument if the signal is silent or shorter than one.
HarmonicEnvelopes harmonicEnvelopes(const Signal& signal, Hertz pitch, Index mostPoints);

/// The note with an overtone for each row, under which it has those envelopes. Negative levels are silence.
/// Its amplitude curve stays, and carries the overtones on after the last point.
Note withEnvelopes(Note note, const HarmonicEnvelopes& envelopes);

}  // namespace wavematch
