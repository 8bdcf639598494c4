#pragma once

#include "core/model/edits/edits.h"

/// Edits of many points at once. As in edits.h, each turns a valid note into a valid note.
namespace wavematch {

/// A note, and the points that an edit has left in place of the chosen ones.
struct EditedGroup {
  Note note;
  PointIds points;
};

/// From the earliest of the points to the latest. There must be some.
TimeRange timesOf(const Note& note, const PointIds& points);

/// Multiplies gains by `factor`, which is not negative. Between the first and the last frequency point, it
/// multiplies how far the pitch strays from its mean, and so the depth of a vibrato. Phases stay.
Note withPointsScaled(const Note& note, const PointIds& points, double factor);

/// Multiplies the points' distances from `pivot`, as far as the other points and the note's ends allow.
/// Each stretch between frequency points or phase points keeps its pitch.
Note withPointsStretched(const Note& note, const PointIds& points, Seconds pivot, double factor);

/// The part of a curve over `times`, with a point at each end and none within `leastGap` of those.
Curve stretchOfCurve(const Curve& curve, TimeRange times, double outerSlope, Seconds leastGap);

/// Whether a curve has so few points outside `times` that it takes the shape of any new points there.
bool takesShapeOf(const Curve& curve, TimeRange times);

/// Puts the points of `stretch` in place of the curve's own over those times. Locked points stay. The stretch
/// must lie within the note.
///
/// A frequency curve keeps the stretch's place in the wave, but may count whole cycles differently. The
/// points to each side keep their own places too, unless joining them would be heard: then they keep their
/// pitch.
/// A phase curve takes only the stretch's detuning.
EditedGroup withStretchReplaced(const Note& note, CurveId id, const Curve& stretch);

}  // namespace wavematch
