#include "core/match/partial_candidates.h"

#include <utility>

#include "core/analysis/fine_error.h"
#include "core/dsp/parallel.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr double kDetailsPerPoint = 6;      // Pieces of detail that are kept for each point of the budget.
constexpr double kDetailsToList = 8;        // A partial must be worth this many of the least of them.
constexpr double kLeastPeakShare = 3e-6;    // Of the energy, for a resonance, at 4,000 points.
constexpr double kCostOfWrongLevel = 2000;  // For a second of a low partial, in the least of the details.
constexpr double kAmplePoints = 4000;
constexpr Hertz kFarthestInTune = 12;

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

Signal withoutPartialsOf(Signal recording, Note note) {
  if (!note.overtones.empty() || !note.resonances.empty()) {
    note.cycle.harmonics.clear();
    std::ranges::transform(recording.samples, render(upToLayer(note, Layers::Overtones)).samples,
                           recording.samples.begin(), std::minus());
  }
  return recording;
}

}  // namespace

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

}  // namespace wavematch
