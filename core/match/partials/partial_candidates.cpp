#include "core/match/partials/partial_candidates.h"

#include <utility>

#include "core/analysis/measures/fine_error.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/parallel.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr double kDetailsPerPoint = 6;      // Pieces of detail that are kept for each point of the budget.
constexpr double kDetailsToList = 8;        // A partial must be worth this many of the least of them.
constexpr double kLeastPeakShare = 3e-6;    // Of the energy, for a resonance, at 4,000 points.
constexpr double kCostOfWrongLevel = 2000;  // For a second of a low partial, in the least of the details.
constexpr double kAmplePoints = 4000;
constexpr Hertz kFarthestInTune = 12;

void buildPyramid(Candidate& candidate, const Note& note, double energy) {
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

/// Makes one candidate of each pair whose channels are alike enough.
void tieChannels(std::vector<Candidate>& pairs, float threshold) {
  forEachInParallel(std::ssize(pairs) / 2, [&](Index pair) {
    Candidate& left = pairs[2 * pair];
    Candidate& right = pairs[2 * pair + 1];
    if (const auto tie = worthwhileTie(left.pyramid, right.pyramid, threshold)) {
      std::vector<Complex> common(left.band.times.size());
      std::ranges::transform(left.pyramid.values(), right.pyramid.values(), common.begin(),
                             [&](Complex a, Complex b) { return tie->commonOf(a, b); });
      left.pyramid =
          DetailPyramid(std::move(common), {left.pyramid.weights().begin(), left.pyramid.weights().end()});
      left.tie = right.tie = tie;
    }
  });
  std::erase_if(pairs,
                [](const Candidate& candidate) { return candidate.tie && candidate.side == Side::Right; });
}

/// The harmonic of the cycle that the candidate would replace.
std::complex<double> replacedBy(const Candidate& candidate, const Note& note) {
  const auto phasorOn = [&, harmonic = candidate.band.harmonic](Side side) {
    const Harmonics& all = harmonicsOn(note, side);
    return harmonic > 0 && harmonic <= std::ssize(all) ? all[harmonic - 1].phasor() : 0;
  };
  return candidate.tie ? candidate.tie->commonOf(phasorOn(Side::Left), phasorOn(Side::Right))
                       : phasorOn(candidate.side);
}

/// A partial is listed in both channels or in neither, so the two share their worth.
void keepTheWorthiest(std::vector<Candidate>& candidates, double leastWorth, Index most) {
  for (std::size_t i = 1; i < candidates.size(); ++i) {
    if (candidates[i].side == Side::Right) {
      candidates[i].worth = candidates[i - 1].worth = (candidates[i].worth + candidates[i - 1].worth) / 2;
    }
  }
  std::erase_if(candidates, [&](const Candidate& candidate) { return candidate.worth < leastWorth; });
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::worth);
  if (most < std::ssize(candidates)) {
    candidates.resize(candidates[most].side == Side::Right ? most - 1 : most);
  }
}

/// An overtone that is not listed leaves its harmonic of the cycle to sound, rightly or wrongly.
double worthOf(const Candidate& candidate, const Note& note) {
  const PartialTrack& track = candidate.evidence.track;
  const int harmonic = candidate.band.harmonic;
  const bool inCycle = harmonic > 0 && harmonic <= std::ssize(note.cycle.harmonics);
  const std::complex<double> plain = replacedBy(candidate, note);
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
  const double energy = recordedEnergyOf(recording, note);
  Sound rest{std::vector<Signal>()};
  for (const Side side : sidesOf(note)) {
    rest.channels.push_back(withoutPartialsOf(recordedOn(recording, side).signal, channelOf(note, side)));
  }
  std::vector<std::vector<PartialBand>> bands =
      partialBandsOfChannels(rest, note, kLeastPeakShare * square(4000.0 / points));
  std::vector<Candidate> candidates;
  for (std::size_t i = 0; i < bands.front().size(); ++i) {
    if (std::ranges::count(note.overtones, bands.front()[i].harmonic, &Overtone::harmonic) == 0) {
      for (const Side side : sidesOf(note)) {
        candidates.push_back({std::move(bands[static_cast<std::size_t>(side)][i]), side});
      }
    }
  }
  progress.report(0.2);
  forEachInParallel(std::ssize(candidates), [&](Index i) { buildPyramid(candidates[i], note, energy); });
  if (isStereo(note)) {
    tieChannels(candidates, detailThreshold(candidates, points));
  }
  if (aim == Aim::Sound) {
    forEachInParallel(std::ssize(candidates), [&](Index i) {
      Candidate& candidate = candidates[i];
      candidate.evidence.heard =
          HeardLevel(candidate.band.times, candidate.pyramid.values(), candidate.pyramid.weights());
    });
  }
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
  keepTheWorthiest(candidates, kDetailsToList * threshold,
                   std::max<Index>(points / 4, std::min<Index>(points / 2, 4)));
  return candidates;
}

}  // namespace wavematch
