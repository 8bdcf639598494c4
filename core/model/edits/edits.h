#pragma once

#include <set>

#include "core/model/note.h"

/// Edits of a note's points. Each turns a valid note into a valid note: points stop at their
/// neighbours and at the note's ends, and gains stop at zero.
namespace wavematch {

/// The values from 4 up name the curves of partials, four to each index: an overtone's level and phase, then
/// a resonance's. So bit 0 is set for a phase, bit 1 for a resonance, and the bits above hold the index plus
/// one. `levelCurveOf` and `phaseCurveOf` make them.
enum class CurveId : std::uint32_t {
  Amplitude = 0,
  LowerAmplitude = 1,
  Frequency = 2,
  Cycle = 3,  ///< The times of the cycle points, as `CyclePoints::times` gives them. Their values cannot be
              ///< edited.
  LastPossible = 0xFFFFFFFF
};

/// An overtone or a resonance, by its place in the note's list.
struct PartialId {
  bool resonance = false;
  Index index = 0;

  auto operator<=>(const PartialId&) const = default;
};

CurveId levelCurveOf(PartialId partial);
CurveId phaseCurveOf(PartialId partial);
/// Whose curve it is, unless it is the whole note's.
std::optional<PartialId> partialOf(CurveId id);
bool isPhaseCurve(CurveId id);

struct PointId {
  CurveId curve = CurveId::Amplitude;
  Index index = 0;

  auto operator<=>(const PointId&) const = default;
};

using PointIds = std::set<PointId>;

/// The amplitude and frequency curves that the note has.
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

/// Makes sure that points of a curve bound the stretch at `time`, adding them at the note's ends if
/// needed. `point` is the stretch's last. The note must not be empty.
Insertion withStretchAt(const Note& note, Seconds time, CurveId id = CurveId::Frequency);

/// Fits `extra` more cycles into the stretch that ends at frequency point `last`. Later points keep
/// their times, and later stretches their pitches.
Note withStretchRetuned(const Note& note, Index last, Cycles extra);

/// Multiplies the pitch everywhere.
Note withPitchScaled(Note note, double ratio);

/// Replaces the cycle's harmonics. Each overtone follows its harmonic in level and phase, and keeps its own
/// course, and so do the cycle points. The noise at a harmonic follows its level.
Note withHarmonics(Note note, Harmonics harmonics);

/// Turns a partial's phase further by `extra` from point `last` on: the stretch before it is retuned.
Note withPhaseAdvanced(const Note& note, PointId last, Radians extra);

/// Sets the level of harmonic `number`, counted from 1.
Note withHarmonicLevel(Note note, int number, double level);

}  // namespace wavematch
