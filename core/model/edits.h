#pragma once

#include <set>

#include "core/model/note.h"

/// Edits of a note's points. Each turns a valid note into a valid note: points stop at their
/// neighbours and at the note's ends, and gains stop at zero.
namespace wavematch {

enum class CurveId : std::uint8_t { Amplitude, LowerAmplitude, Frequency };

struct PointId {
  CurveId curve = CurveId::Amplitude;
  Index index = 0;

  auto operator<=>(const PointId&) const = default;
};

using PointIds = std::set<PointId>;

/// The curves that the note has.
std::vector<CurveId> curvesOf(const Note& note);

/// Without a lower curve, the amplitude curve answers for it.
const Curve& curveOf(const Note& note, CurveId id);
const Point& pointOf(const Note& note, PointId id);
bool hasCurve(const Note& note, CurveId id);
bool hasPoint(const Note& note, PointId id);

Note withCurve(Note note, CurveId id, Curve curve);
Note withShape(const Note& note, CurveId id, CurveShape shape);

/// Adds a lower curve equal to the upper one, or removes it.
Note withLowerCurve(Note note, bool separate);

struct Insertion {
  Note note;
  PointId point;  ///< The new point, or the one that was already at that time.
};

/// Adds a point exactly on the curve.
Insertion withPointAt(const Note& note, CurveId id, Seconds time);

/// An amplitude curve keeps one point.
Note withoutPoints(const Note& note, const PointIds& points);

/// Moves points together, as far as the nearest obstacle lets them. Frequency points keep their cycles.
Note withPointsMoved(const Note& note, const PointIds& points, Seconds timeStep, double gainStep);

/// Sets one point's gain or cycles.
Note withPointValue(const Note& note, PointId id, double value);

Note withPointsLocked(const Note& note, const PointIds& points, bool locked);

/// Makes sure that frequency points bound the stretch at `time`, adding them at the note's ends if
/// needed. `point` is the stretch's last. The note must not be empty.
Insertion withStretchAt(const Note& note, Seconds time);

/// Fits `extra` more cycles into the stretch that ends at frequency point `last`. Later points keep
/// their times, and later stretches their pitches.
Note withStretchRetuned(const Note& note, Index last, Cycles extra);

/// Multiplies the pitch everywhere.
Note withPitchScaled(Note note, double ratio);

/// Sets the level of harmonic `number`, counted from 1.
Note withHarmonicLevel(Note note, int number, double level);

}  // namespace wavematch
