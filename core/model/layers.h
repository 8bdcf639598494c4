#pragma once

#include <set>

#include "core/model/edits/edits.h"

/// The parts of a note above its two curves: hearing them apart, and editing them as wholes.
namespace wavematch {

enum class Part : std::uint8_t { Cycle, Overtones, Resonances, Noise, Background };
/// Those that the amplitude curve scales.
inline constexpr std::array kParts{Part::Cycle, Part::Overtones, Part::Resonances, Part::Noise};

/// Names a partial, or a harmonic of the cycle that may become one. Unlike a `PartialId`, it stays the same
/// when other harmonics become overtones.
struct PartialKey {
  int harmonic = 0;  ///< 0 for a resonance.
  Index index = 0;   ///< Among the resonances, or among the overtones that share the harmonic.

  auto operator<=>(const PartialKey&) const = default;
};

using PartialKeys = std::set<PartialKey>;

/// What is heard of a note. It is no part of the note.
struct Mix {
  std::set<Part> off{};  ///< Without the overtones, their harmonics of the cycle sound again.
  std::optional<Part> solo{};
  std::set<PartialId> muted{};
  std::optional<PartialId> soloPartial{};
  PartialKeys soloPartials{};  ///< If there are any, nothing else is heard.
  Curve soloGain{};            ///< Multiplies their levels, unless it is empty.

  bool operator==(const Mix&) const = default;
};

Note withMix(Note note, const Mix& mix);

bool hasPart(const Note& note, Part part);
/// Over all its curves, in both channels; for the cycle, the amplitude, frequency and cycle points.
Index pointCountOf(const Note& note, Part part);

/// Scales a part's levels so that it stands `level` above how it was fitted.
Note withPartLevel(Note note, Part part, Decibels level);

/// `taker` with that part of `giver`, in each channel. For the cycle, that is not its curves.
Note withPartOf(Note taker, const Note& giver, Part part);

std::vector<PartialId> partialsOf(const Note& note);
/// At the note's pitch.
Hertz frequencyOf(const Note& note, PartialId id);

/// A resonance that starts where the note does, at `share` of the fundamental's level there, and dies away
/// over `decay` in three straight stretches (Laughlin 1989). It is locked, so that fitting keeps it.
Note withResonance(Note note, Hertz frequency, double share, Seconds decay);
/// The air and top-plate modes that Laughlin found at the start of every note of a guitar.
Note withGuitarBody(Note note);
Note withoutResonance(Note note, Index index);

/// The B of a stiff string, whose partial k lies at k·√(1 + B·k²), if the overtones tell it.
std::optional<double> inharmonicityOf(const Note& note);

}  // namespace wavematch
