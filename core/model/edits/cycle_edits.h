#pragma once

#include "core/model/edits/edits.h"

/// Edits of cycle points by hand. None changes the loudness, the pitch, or anything beyond the point's
/// neighbours. Overtones follow a wave that is changed by hand, between those neighbours.
namespace wavematch {

/// How far the pitch may be bent to change the wave's shape or place.
inline constexpr Cents kUnheardBend = 5;

/// The seconds to the nearest point but the one at `time` itself; infinite if there is none.
Seconds gapToNeighbours(const CyclePoints& points, Seconds time);

/// If the note has no cycle points, its one cycle becomes the first, where it was taken or else at
/// `otherwise`.
Note withCycleAsPoint(Note note, Seconds otherwise);

/// Adds a point that changes no sound, in all channels. A note that has the most points gets no more, and
/// the nearest is given.
Insertion withCyclePointAt(const Note& note, Seconds time);

/// Points at the rising `times` too, if the note has any.
Note withCyclePointsAt(Note note, std::span<const Seconds> times);

// The rest edit one channel.

/// Keeps the points whose indices are the values of `times`, at those times and with those locks.
Note withCycleTimes(const Note& note, const Curve& times);

/// Sets the level of one point's harmonic `number`, counted from 1.
Note withPointHarmonicLevel(const Note& note, Index index, int number, double level);

/// Gives a point a wave from elsewhere, in step with the one that it had.
Note withPointWave(const Note& note, Index index, const Harmonics& wave);

}  // namespace wavematch
