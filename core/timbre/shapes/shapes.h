#pragma once

#include <string>

#include "core/timbre/shapes/harmonic_envelopes.h"

/// A few envelope shapes from which every harmonic of many notes is mixed (Laughlin 1989).
namespace wavematch {

inline constexpr Index kShapeCount = 5;
inline constexpr Index kShapePoints = 75;  ///< 2.7 s, as in Laughlin (1989).
inline constexpr Index kMostShapePoints = 500;

/// A note as weights: a row for each harmonic, with a value for each shape.
struct ShapedNote {
  std::string name;
  Hertz pitch = 0;
  Rows weights;
};

struct Shapes {
  Rows bases;             ///< Each of unit length, with a value for each point of an envelope.
  Row cumulativePercent;  ///< Of the energy, by the first one, the first two and so on.
  std::vector<ShapedNote> notes{};
};

struct NamedEnvelopes {
  std::string name;
  HarmonicEnvelopes envelopes;
};

/// They last as long as the median note; a shorter one ends in silence. There must be a note.
Shapes learnShapes(const std::vector<NamedEnvelopes>& notes);

/// Of any note, in the set or not.
Rows weightsOf(const Shapes& shapes, const HarmonicEnvelopes& envelopes);
/// `like`, with the levels that the first `count` shapes give under `weights`.
HarmonicEnvelopes envelopesOf(const Shapes& shapes, const Rows& weights, Index count, HarmonicEnvelopes like);

/// How well the shapes serve some notes.
struct ShapesFit {
  Row cumulativePercent;
  Row harmonicErrorPercent;  ///< Of each harmonic's own energy, with all shapes: weak ones count little
                             ///< above.
};
ShapesFit fitOf(const Shapes& shapes, const std::vector<NamedEnvelopes>& notes);

/// `share` of the way from one note's weights to another's. A missing harmonic is silent.
Rows weightsBetween(const Rows& from, const Rows& to, double share);

struct WeightRange {
  double low = 0;
  double high = 0;
};
/// What the set's notes span, for a harmonic and a shape counted from 0.
WeightRange rangeOf(const Shapes& shapes, Index harmonic, Index shape);

}  // namespace wavematch
