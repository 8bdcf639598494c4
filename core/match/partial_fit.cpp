#include <utility>

#include "core/analysis/fine_error.h"
#include "core/dsp/parallel.h"
#include "core/match/curve_fit.h"
#include "core/match/curve_refiner.h"
#include "core/match/detail_pyramid.h"
#include "core/match/layer_fit.h"
#include "core/match/partial_bands.h"
#include "core/match/partial_targets.h"
#include "core/match/shared_budget.h"
#include "core/match/slip_easing.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"

// A partial's band, divided by the amplitude curve, is what its level and phase must draw. Errors weigh
// by the amplitude squared, and those of phase by the level squared too. For the aim `Sound`, a level also
// counts in decibels, which matters only for faint partials.
namespace wavematch {
namespace {

constexpr double kDetailsPerPoint = 6;  // Pieces of detail that are kept for each point of the budget.
constexpr double kDetailsToList = 8;    // A partial must be worth this many of the least of them.
constexpr double kSketchedPerPoint = 1.25;
constexpr double kThinnedAtOnce = 0.09;   // Of the budget.
constexpr double kLeastPeakShare = 3e-6;  // Of the energy, for a resonance, at 4,000 points.
constexpr double kLeastDetailShare = 1e-11;
constexpr double kCostOfWrongLevel = 2000;  // For a second of a low partial, in the least of the details.
constexpr double kAmplePoints = 4000;
constexpr Hertz kFarthestInTune = 12;

struct Candidate {
  PartialBand band;
  DetailPyramid pyramid{};
  PartialEvidence evidence{};
  double worth = 0;  ///< How much the error falls if it is listed at all.
  Curve level{};
  Curve phase{};
};

void buildPyramid(Candidate& candidate, const Note& note, double energy, Aim aim) {
  PartialBand& band = candidate.band;
  std::vector<double> gains = note.amplitude.sampled(band.times);
  if (note.lowerAmplitude) {
    std::ranges::transform(gains, note.lowerAmplitude->sampled(band.times), gains.begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  const double loudest = std::ranges::max(gains) + 1e-30;
  // Half the samples that a value stands for, over the recording's energy.
  const double unit = 0.5 * note.frames / band.times.size() / energy;
  std::vector<float> weights(gains.size());
  for (Index i = 0; i < std::ssize(gains); ++i) {
    // Just before an attack the level would be huge, and would still be so when the amplitude has risen.
    const Index reach = 3;
    const double near = *std::max_element(gains.begin() + std::max<Index>(0, i - reach),
                                          gains.begin() + std::min(std::ssize(gains), i + reach + 1));
    const double power = square(gains[i]) + square(0.2 * (near - gains[i])) + square(1e-3 * loudest);
    band.values[i] *= static_cast<float>(gains[i] / power);
    weights[i] = static_cast<float>(unit * power);
  }
  if (aim == Aim::Sound) {
    candidate.evidence.heard = HeardLevel(band.times, band.values, weights);
  }
  candidate.pyramid = DetailPyramid(std::move(band.values), std::move(weights));
}

/// The energy of detail under which it would get no point.
float detailThreshold(const std::vector<Candidate>& candidates, Index points) {
  std::vector<float> energies;
  for (const Candidate& candidate : candidates) {
    candidate.pyramid.listEnergies(kLeastDetailShare, energies);
  }
  const Index kept = std::lrint(kDetailsPerPoint * points);
  if (kept >= std::ssize(energies)) {
    return kLeastDetailShare;
  }
  std::ranges::nth_element(energies, energies.begin() + kept, std::greater());
  return energies[kept];
}

/// An overtone that is not listed leaves its harmonic of the cycle to sound, rightly or wrongly.
double worthOf(const Candidate& candidate, const Note& note) {
  const PartialTrack& track = candidate.evidence.track;
  const int harmonic = candidate.band.harmonic;
  const bool inCycle = harmonic > 0 && harmonic <= std::ssize(note.cycle.harmonics);
  const std::complex<double> plain = inCycle ? note.cycle.harmonics[harmonic - 1].phasor() : 0;
  const double detuning = inCycle ? harmonic - candidate.band.ratio : 0;
  double worth = 0;
  for (std::size_t i = 0; i < track.times.size(); ++i) {
    const std::complex<double> turn =
        detuning == 0 ? 1 : std::polar(1.0, kTwoPi * detuning * note.cyclesAt(track.times[i]));
    worth += track.weights[i] * (powerOf(std::complex<double>(track.clean[i]) - plain * turn));
  }
  return worth + candidate.evidence.heard.costOfSteady(
                     std::abs(plain), std::abs(detuning) * note.cycle.frequency < kFarthestInTune);
}

/// Moves the points of both curves toward the true values, and gives each point's cost of removal.
void refineCurves(Candidate& candidate, const Note& note, std::span<std::vector<double>> costs) {
  const int steps = costs.empty() ? 2 : 1;
  const CurveTargets phases = nearPhaseTargets(candidate.evidence, candidate.level, candidate.phase, note);
  candidate.phase = refinedCurve(candidate.phase, phases, steps);
  const CurveTargets levels = levelTargets(candidate.evidence, candidate.phase, note);
  candidate.level = refinedCurve(candidate.level, levels, steps);
  if (!costs.empty()) {
    costs[0] = removalCosts(candidate.level, levels);
    costs[1] = removalCosts(candidate.phase, phases);
  }
}

void thinTo(Index points, std::vector<Candidate>& candidates, const Note& note, Progress& progress) {
  const Index count = std::ssize(candidates);
  while (true) {
    std::vector<Curve> curves;
    Index excess = -points;
    for (const Candidate& candidate : candidates) {
      excess += candidate.level.size() + candidate.phase.size();
    }
    progress.check();
    std::vector<std::vector<double>> costs(2 * count);
    forEachInParallel(count, [&](Index i) {
      refineCurves(candidates[i], note, std::span(costs).subspan(2 * i, excess > 0 ? 2 : 0));
    });
    if (excess <= 0) {
      return;
    }
    for (const Candidate& candidate : candidates) {
      curves.insert(curves.end(), {candidate.level, candidate.phase});
    }
    removeCheapest(curves, costs, std::min<Index>(excess, 1 + std::lrint(kThinnedAtOnce * points)), 0);
    for (Index i = 0; i < count; ++i) {
      candidates[i].level = curves[2 * i];
      candidates[i].phase = curves[2 * i + 1];
    }
  }
}

/// Gives the curves too many points, then takes the cheapest of all away, round by round.
void fitCurves(std::vector<Candidate>& candidates, const Note& note, Index points, Progress& progress) {
  const Index count = std::ssize(candidates);
  std::vector<CurveTargets> targets(2 * count);
  forEachInParallel(count, [&](Index i) {
    PartialEvidence& evidence = candidates[i].evidence;
    evidence.raw = polarOf(evidence.track.raw);
    std::tie(targets[2 * i], targets[2 * i + 1]) = firstTargets(evidence, note);
  });
  const std::vector<Index> shares =
      sharePoints(targets, std::lrint(kSketchedPerPoint * points), kLeastDetailShare);
  forEachInParallel(count, [&](Index i) {
    progress.check();
    candidates[i].level = sketchedCurve(targets[2 * i], shares[2 * i]);
    candidates[i].phase = sketchedCurve(targets[2 * i + 1], shares[2 * i + 1]);
  });
  thinTo(points, candidates, note, progress);
}

/// The note with only the partials that have a locked point.
Note withLockedPartialsOnly(Note note) {
  const auto unlocked = [](const auto& partial) {
    return std::ranges::none_of(partial.level.points(), &Point::locked) &&
           std::ranges::none_of(partial.phase.points(), &Point::locked);
  };
  std::erase_if(note.overtones, unlocked);
  std::erase_if(note.resonances, unlocked);
  return note;
}

Signal withoutPartialsOf(Signal recording, Note note) {
  if (!note.overtones.empty() || !note.resonances.empty()) {
    note.cycle.harmonics.clear();
    std::ranges::transform(recording.samples, render(upToLayer(note, Layers::Overtones)).samples,
                           recording.samples.begin(), std::minus());
  }
  return recording;
}

/// The bands that are worth their first two points, with their tracks.
std::vector<Candidate> candidatesOf(const Recording& recording, const Note& note, Aim aim, Index points,
                                    Progress& progress) {
  const double energy = energyOf(recording.signal.samples);
  std::vector<Candidate> candidates;
  for (PartialBand& band : partialBands(withoutPartialsOf(recording.signal, note), note,
                                        kLeastPeakShare * square(4000.0 / points))) {
    if (std::ranges::count(note.overtones, band.harmonic, &Overtone::harmonic) == 0) {
      candidates.push_back({std::move(band)});
    }
  }
  progress.report(0.2);
  forEachInParallel(std::ssize(candidates), [&](Index i) { buildPyramid(candidates[i], note, energy, aim); });
  const float threshold = detailThreshold(candidates, points);
  // A small budget has no points to spare for what is faint.
  const double costOfWrongLevel = kCostOfWrongLevel * square(std::min(1.0, points / kAmplePoints));
  double loudest = 0;
  for (const Candidate& candidate : candidates) {
    loudest = std::max(loudest, candidate.evidence.heard.highestPower());
  }
  forEachInParallel(std::ssize(candidates), [&](Index i) {
    Candidate& candidate = candidates[i];
    const Hertz frequency = candidate.band.ratio * (candidate.band.harmonic > 0 ? note.cycle.frequency : 1);
    candidate.evidence.heard.weigh(costOfWrongLevel * threshold * melDensityAt(frequency),
                                   square(gainOfDecibels(-kFineRange)) * loudest);
    candidate.evidence.track = std::exchange(candidate.pyramid, {})
                                   .track(candidate.band.times, threshold,
                                          candidate.evidence.heard.boosts(std::ssize(candidate.band.times)));
    candidate.worth = worthOf(candidate, note);
  });
  std::erase_if(candidates,
                [&](const Candidate& candidate) { return candidate.worth < kDetailsToList * threshold; });
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::worth);
  candidates.resize(
      std::min(std::ssize(candidates), std::max<Index>(points / 4, std::min<Index>(points / 2, 4))));
  return candidates;
}

}  // namespace

Note withPartialsFitted(const Recording& recording, const Note& note, const LayerOptions& options,
                        Progress& progress) {
  Note result = withLockedPartialsOnly(note);
  result.partLevels.at(static_cast<std::size_t>(Part::Overtones)) =
      result.partLevels.at(static_cast<std::size_t>(Part::Resonances)) = 0;
  const Index points =
      options.partialPoints - pointCountOf(result, Part::Overtones) - pointCountOf(result, Part::Resonances);
  if (points < 2 || isMuted(note) || peakOf(recording.signal.samples) == 0) {
    return result;
  }
  std::vector<Candidate> candidates = candidatesOf(recording, result, options.aim, points, progress);
  progress.report(0.4);
  fitCurves(candidates, note, points, progress);
  for (Candidate& candidate : candidates) {
    if (options.aim == Aim::Sound) {
      candidate.level = withLevelStepsEased(candidate.level, candidate.evidence.track);
      candidate.phase = withPhaseSlipsEased(candidate.phase, candidate.level, candidate.evidence.track);
    }
    if (candidate.band.harmonic > 0) {
      result.overtones.push_back(
          {candidate.band.harmonic, candidate.band.ratio, candidate.level, candidate.phase});
    } else {
      result.resonances.push_back({candidate.band.ratio, candidate.level, candidate.phase});
    }
  }
  std::ranges::stable_sort(result.overtones, {}, &Overtone::harmonic);
  std::ranges::stable_sort(result.resonances, {}, &Resonance::frequency);
  return result;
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
