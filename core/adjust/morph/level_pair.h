#pragma once

#include "core/adjust/morph/vibrato_mix.h"

namespace wavematch {

/// The levels of one partial or band in two notes.
///
/// Their slow courses are mixed in decibels, and what wavers round those is mixed straight. In decibels
/// alone, each dip of either note would cut a notch into the morph.
struct LevelPair {
  Curve own = Curve::constant(0);
  Curve other = Curve::constant(0);
  Trace gap{};                        ///< By how many nepers the other's slow course lies over the note's.
  std::vector<Seconds> timesOfGap{};  ///< Between these it changes little.
  SwingPair swings{};

  void setGap(Trace nepers);
};

/// How all harmonics together compare. They fade as one, as a bell's resonances do, and only their balance
/// travels in decibels. Else a note that is mostly resonances would drown the other from the start.
struct FamilyGap {
  Trace nepers{};
  Trace presence{};  ///< 1 where both notes have harmonics, and 0 where one has none.
};

/// The gap between two levels of a family. `floor` is what a silent one counts as.
Trace gapBetween(const Curve& own, const Curve& other, const FamilyGap& family, double floor,
                 Seconds duration);

/// The times that a mix of two curves needs. Where the amount is 0 or 1, it has only that curve's own.
std::vector<Seconds> timesOfMix(const Curve& own, const Curve& other, const Amount& amount,
                                std::span<const Seconds> between);

/// How much of the morph's level comes from the other note, at each of the rising times.
std::vector<double> sharesOfOther(const LevelPair& pair, const Amount& amount,
                                  std::span<const Seconds> times);

Curve levelBetween(const LevelPair& pair, const Amount& amount, const VibratoMix& vibrato);

/// A curve through these values that keeps the locks of `own`, and its shape unless that would cost points.
Curve curveInPlaceOf(const Curve& own, std::span<const Seconds> times, std::span<const double> values);

}  // namespace wavematch
