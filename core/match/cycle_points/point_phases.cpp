#include <numeric>

#include "core/match/cycle_points/line_fit.h"
#include "core/match/cycle_points/point_waves.h"

namespace wavematch {
namespace {

constexpr double kFaintestPhased = 1e-7;    // A harmonic's share of the energy.
constexpr double kLeastCoherence = 0.3;     // The share of its energy that the phases must account for.
constexpr double kLeadOfUnwrapped = 1.02;   // Over the phases that keep near the typical one.
constexpr double kStiffnessOfPhase = 1e-6;  // Of the harmonic's weight.
constexpr int kPhaseSteps = 3;

struct PhaseLine {
  std::vector<Radians> phases;
  double coherent = 0;  ///< The share of the recording's energy that is in step with it.
};

/// Reweighted least squares toward the nearest turn of each block's phase.
PhaseLine refinedPhases(std::vector<Radians> phases, const PhaseTrack& track, std::span<const Between> places,
                        double whole) {
  double coherent = 0;
  for (int step = 0; step <= kPhaseSteps; ++step) {
    LineFit fit(std::ssize(phases), 1, kStiffnessOfPhase * whole);
    coherent = 0;
    for (std::size_t b = 0; b < places.size(); ++b) {
      const auto miss = static_cast<float>(
          kTwoPi * wrapped((track.phases[b] - valueOnLine(phases, 1, places[b], 0)) / kTwoPi));
      const double pull = track.weights[b] * std::sin(miss);
      fit.add(places[b], 0, miss == 0 ? track.weights[b] : pull / miss, pull);
      coherent += track.weights[b] * std::cos(miss);
    }
    if (step < kPhaseSteps) {
      std::ranges::transform(
          std::move(fit).solve(), phases, phases.begin(),
          [](Radians change, Radians phase) { return phase + std::clamp(change, -kPi / 2, kPi / 2); });
    }
  }
  return {std::move(phases), coherent};
}

/// Plain least squares on the unwrapped track. Where the harmonic is faint, the line keeps to the track too.
std::vector<Radians> phasesAlong(const PhaseTrack& track, std::span<const Between> places, Index points,
                                 double whole) {
  LineFit fit(points, 1, 1e-30);
  for (std::size_t b = 0; b < places.size(); ++b) {
    const double weight = track.weights[b] + kStiffnessOfPhase * whole;
    fit.add(places[b], 0, weight, weight * track.phases[b]);
  }
  return std::move(fit).solve();
}

}  // namespace

std::vector<Harmonics> wavesWithBestPhases(const CycleBlocks& pooled, std::span<const Seconds> times,
                                           const Harmonics& typical) {
  Harmonics plain = typical;
  plain.resize(pooled.blocks.front().powers.size());
  std::vector<Harmonics> waves(times.size(), plain);
  const std::vector<Between> places = placesOf(pooled, times);
  for (Index k = 0; k < std::ssize(pooled.energies); ++k) {
    if (!pooled.tonal[k] || pooled.energies[k] < kFaintestPhased) {
      continue;
    }
    const PhaseTrack track = phaseTrackOf(pooled, k);
    const double whole = std::reduce(track.weights.begin(), track.weights.end()) + 1e-30;
    const PhaseLine near = refinedPhases(std::vector(times.size(), plain[k].phase), track, places, whole);
    const PhaseLine along =
        refinedPhases(phasesAlong(track, places, std::ssize(times), whole), track, places, whole);
    const bool drifts = pooled.drifts[k] != 0 || along.coherent > kLeadOfUnwrapped * near.coherent;
    const PhaseLine& best = drifts ? along : near;
    // A partial that is out of tune is worth its tuning, even if no straight line keeps in step with it.
    const double held = pooled.drifts[k] != 0 ? whole : best.coherent;
    for (std::size_t i = 0; i < times.size() && held > kLeastCoherence * pooled.energies[k]; ++i) {
      waves[i][k].phase = best.phases[i];
    }
  }
  return waves;
}

}  // namespace wavematch
