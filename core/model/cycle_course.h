#pragma once

#include "core/model/note.h"

/// What sounds between a channel's cycle points, as docs/file-format.md defines it.
namespace wavematch {

/// A level that is missing or lower counts as this.
inline constexpr double kFaintestCycleLevel = 1e-6;

/// Harmonic `index`, counted from 0, with that floor.
inline Harmonic flooredHarmonic(const Harmonics& harmonics, Index index) {
  const Harmonic own = index < std::ssize(harmonics) ? harmonics[index] : Harmonic();
  return {std::max(own.level, kFaintestCycleLevel), own.phase};
}

/// That of the point with the most.
Index harmonicCountOf(const CyclePoints& points);

/// Levels run straight in decibels and phases straight, and both hold beyond the ends. There must be a point.
Harmonics cycleAt(const CyclePoints& points, Seconds time);

/// The same at the RMS of the typical cycle; or that cycle, if there are no points. Overtones are left out.
Harmonics soundingCycleAt(const Note& note, Seconds time);

/// Turning phases bend the pitch. This is the bend at `share` of the way between two waves, in cycles over
/// the whole way. Harmonic k counts by k² times its power, as it does in the autocorrelation.
Cycles bendBetween(const Harmonics& from, const Harmonics& to, double share);

/// The same in hertz, at a time. It is 0 before the first point and after the last.
Hertz bendAt(const CyclePoints& points, Seconds time);

/// The mean square of one channel's harmonics that no overtone replaces.
Curve powerOfPlainHarmonics(const Note& note);

/// The highest level that each harmonic has at any point, or else in the typical cycle.
std::vector<double> peakLevelsOf(const Note& note);

/// The typical cycle as a point: no level is negative, and a faint one stays clear of the floor.
Harmonics asCyclePoint(Harmonics harmonics);

/// Overtones that sound as these harmonics of the cycle do, counted from 1.
std::vector<Overtone> harmonicsAsOvertones(const Note& note, std::span<const int> numbers);

/// The times outside which both sound the same; empty if they do throughout.
TimeRange rangeOfCycleChange(const CyclePoints& before, const CyclePoints& after);

/// The points after `change(point)` has been called with each.
template <typename Change>
CyclePoints withEachPoint(const CyclePoints& points, Change change) {
  std::vector<CyclePoint> changed = points.copyOfPoints();
  std::ranges::for_each(changed, change);
  return changed.empty() ? points : CyclePoints(std::move(changed));
}

/// In all its channels.
Note withoutCyclePoints(Note note);
Note withCyclePointsOf(Note taker, const Note& giver);

/// `phase` plus the whole turns that bring it nearest to `near`.
inline Radians unwrappedNear(Radians near, Radians phase) {
  return phase + kTwoPi * std::round((near - phase) / kTwoPi);
}

}  // namespace wavematch
