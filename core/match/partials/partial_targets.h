#pragma once

#include "core/match/partials/detail_pyramid.h"
#include "core/match/partials/heard_level.h"
#include "core/model/note.h"

/// What a partial's level and phase curves should each be close to, given the other.
namespace wavematch {

/// Complex levels in the form that needs no arc tangent in each round.
struct PolarTrack {
  std::vector<float> sizes;
  std::vector<Cycles> turns;
};

PolarTrack polarOf(std::span<const Complex> values);

struct PartialEvidence {
  PartialTrack track{};
  PolarTrack raw{};  ///< The track's.
  HeardLevel heard{};
};

/// For the level and the phase, from the track without the detail that would keep its phase from unwrapping.
std::pair<CurveTargets, CurveTargets> firstTargets(const PartialEvidence& evidence, const Note& note);

/// What lies along the phase, and what is heard.
CurveTargets levelTargets(const PartialEvidence& evidence, const Curve& phase, const Note& note);

/// The nearest turn of the true phase, weighted so that the parabola bounds the true error.
CurveTargets nearPhaseTargets(const PartialEvidence& evidence, const Curve& level, const Curve& phase,
                              const Note& note);

}  // namespace wavematch
