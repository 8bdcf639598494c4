#include "core/match/partials/partial_fit.h"

#include "core/analysis/stereo_recording.h"
#include "core/dsp/statistics.h"
#include "core/match/partials/partial_curves.h"
#include "core/match/partials/slip_easing.h"
#include "core/model/curve_peak.h"
#include "core/model/curve_points.h"
#include "core/model/layers.h"
#include "core/model/stereo.h"

// A partial's band, divided by the amplitude curve, is what its level and phase must draw. Errors weigh
// by the amplitude squared, and those of phase by the level squared too. For the aim `Sound`, a level also
// counts in decibels, which matters only for faint partials.
namespace wavematch {
namespace {

constexpr Seconds kFirstBalance = 0.05;
constexpr double kFaintAmplitude = 0.004;  // Of its peak.

template <typename Partial>
void keepLockedOnly(std::vector<Partial>& left, std::vector<Partial>& right) {
  const auto isLocked = [](const Partial& partial) {
    return std::ranges::any_of(partial.level.points(), &Point::locked) ||
           std::ranges::any_of(partial.phase.points(), &Point::locked);
  };
  for (Index i = std::ssize(left) - 1; i >= 0; --i) {
    if (!isLocked(left[i]) && !isLocked(right[i])) {
      left.erase(left.begin() + i);
      right.erase(right.begin() + i);
    }
  }
}

/// The note with only the partials that have a locked point, in either channel.
Note withLockedPartialsOnly(const Note& note) {
  Note left = channelOf(note, Side::Left);
  Note right = channelOf(note, Side::Right);
  keepLockedOnly(left.overtones, right.overtones);
  keepLockedOnly(left.resonances, right.resonances);
  return isStereo(note) ? stereoOf(std::move(left), right) : left;
}

/// Where the amplitude is next to nothing before the attack, a level hardly counts in the fit. It must not be
/// left so high that a raised curve would blare.
Curve withFaintOnsetLimited(const Curve& level, const Note& note, Seconds loud) {
  if (level[0].time >= loud) {
    return level;
  }
  const double highest = median(level.sampled(probesOver({loud, loud + kFirstBalance}, 8)));
  const double faint = kFaintAmplitude * peakValueOf(note.amplitude);
  return withValues(level, [&](const Point& point) {
    return point.time < loud && note.meanGainAt(point.time) < faint ? std::min(point.value, highest)
                                                                    : point.value;
  });
}

/// Adds the candidates that sound on `side`.
Note withCandidates(Note channel, Side side, const std::vector<Candidate>& candidates) {
  for (const Candidate& candidate : candidates) {
    PartialCurves curves{candidate.level, candidate.phase};
    if (candidate.tie) {
      const std::complex<double> factor = side == Side::Left ? candidate.tie->left : candidate.tie->right;
      curves = {withGain(curves.level, std::abs(factor)), withTurn(curves.phase, std::arg(factor))};
    } else if (candidate.side != side) {
      continue;
    }
    if (candidate.band.harmonic > 0) {
      channel.overtones.push_back(
          {candidate.band.harmonic, candidate.band.ratio, curves.level, curves.phase});
    } else {
      channel.resonances.push_back({candidate.band.ratio, curves.level, curves.phase});
    }
  }
  std::ranges::stable_sort(channel.overtones, {}, &Overtone::harmonic);
  std::ranges::stable_sort(channel.resonances, {}, &Resonance::frequency);
  return channel;
}

}  // namespace

Note withPartialsFitted(const Recording& recording, const Note& note, const LayerOptions& options,
                        Progress& progress) {
  return withPartialsFitted(recording, note, presenceOf(recording, note), options, progress);
}

Note withPartialsFitted(const Recording& recording, const Note& note, const Presence& presence,
                        const LayerOptions& options, Progress& progress) {
  Note result = withLockedPartialsOnly(note);
  result.partLevels.at(static_cast<std::size_t>(Part::Overtones)) =
      result.partLevels.at(static_cast<std::size_t>(Part::Resonances)) = 0;
  const Index points =
      options.partialPoints - pointCountOf(result, Part::Overtones) - pointCountOf(result, Part::Resonances);
  if (points < 2 || isMuted(note) || isSilent(recording)) {
    return result;
  }
  std::vector<Candidate> candidates =
      candidatesOf(recording, result, presence, options.aim, points, progress);
  progress.report(0.4);
  fitCurves(candidates, note, points, progress);
  const TimeRange followed = followedRangeOf(presence, note);
  for (Candidate& candidate : candidates) {
    if (options.aim == Aim::Sound) {
      candidate.level = withLevelStepsEased(candidate.level, candidate.evidence.track);
      candidate.phase = withPhaseSlipsEased(candidate.phase, candidate.level, candidate.evidence.track);
    }
    candidate.level =
        withFaintOnsetLimited(heldOutside(candidate.level, followed), note, presence.loud.start);
    candidate.phase = heldOutside(candidate.phase, followed);
  }
  return withEachSide(std::move(result), [&](Note channel, Side side) {
    return withCandidates(std::move(channel), side, candidates);
  });
}

Note withLayersFitted(const Recording& recording, const Note& note, Layers layers,
                      const LayerOptions& options, Progress& progress) {
  return withPartsFitted(recording, note, layers != Layers::Cycle, layers == Layers::Full, options, progress);
}

Note withPartsFitted(const Recording& recording, Note note, bool partials, bool noise,
                     const LayerOptions& options, Progress& progress) {
  if (partials) {
    note = withPartialsFitted(recording, note, options, progress);
  }
  return noise ? withNoiseFitted(recording, note, options, progress) : note;
}

}  // namespace wavematch
