#pragma once

#include "core/model/note.h"

/// Joining stretches of a note's curves into another note.
namespace wavematch {

inline constexpr Seconds kSplice = 0.02;  // To each side, over which levels meet.
inline constexpr Seconds kLeastGap = 1e-6;

/// A stretch of the old note, and how long it lasts in the new.
struct Piece {
  TimeRange source;
  Seconds length = 0;
  /// Its levels meet those of its neighbours, and its curves have points enough to be cut.
  bool fitsAsItIs = false;
};

/// The ends of `range`, the curve's times within it and, on a smooth curve, enough others to keep its shape.
std::vector<Seconds> timesWithin(const Curve& curve, TimeRange range);

void appendIfLater(std::vector<Point>& points, Point point);

/// Only the first piece and the last two bring their waves. Over the laps of a loop between them the cycle is
/// held, since a note of minutes would need thousands.
CyclePoints splicedCyclePoints(const CyclePoints& points, std::span<const Piece> pieces);

/// One channel, with the pieces one after another. Its length is left as it was.
Note splicedChannel(Note note, std::span<const Piece> pieces);

}  // namespace wavematch
