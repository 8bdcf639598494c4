#include "core/match/partials/partial_candidates.h"

#include <mutex>
#include <utility>

#include "core/analysis/measures/fine_error.h"
#include "core/analysis/stereo_recording.h"
#include "core/match/background/band_floor.h"
#include "core/match/partials/band_pyramids.h"
#include "core/model/curve_points.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr double kDetailsToList = 8;        // A partial must be worth this many of the least details.
constexpr double kLeastPeakShare = 3e-6;    // Of the energy, for a resonance, at 4,000 points.
constexpr double kCostOfWrongLevel = 2000;  // For a second of a low partial, in the least of the details.
constexpr double kAmplePoints = 4000;
constexpr Hertz kFarthestInTune = 12;
constexpr double kDetailOverNoise = 1.5;   // A pyramid's pieces of noise have a sixth of this, on average.
constexpr double kUnderFundamental = 0.7;  // Of the pitch.
constexpr double kFaintestGain = 3e-4;     // Of the amplitude's peak.
constexpr Seconds kLeadOfComing = 0.02;    // A band hears an attack so early, at this share of its level.
constexpr double kShareOfComing = 0.008;
constexpr Index kSamplesOfSilence = 96;
constexpr Seconds kLastBalance = 0.15;
constexpr float kWeightOfHeld = 1e-6F;

/// Half the samples that a value stands for, over the recording's energy.
double energyUnitOf(const PartialBand& band, const Note& note, double energy) {
  return 0.5 * note.frames / band.times.size() / energy;
}

/// Returns when the partial sinks into the background.
Seconds removeBackground(Candidate& candidate, const Note& note, const Presence& presence, double energy) {
  PartialBand& band = candidate.band;
  const Hertz frequency = band.ratio * (band.harmonic > 0 ? note.cycle.frequency : 1);
  const BandFloor floor(band, frequency, presence);
  candidate.leastDetail =
      static_cast<float>(kDetailOverNoise * energyUnitOf(band, note, energy) * floor.noiseEnergy());
  if (band.harmonic == 0 ? floor.isSteady() : floor.lacksPartial()) {
    // Silence needs few samples, but two channels must have the same.
    if (!isStereo(note) && std::ssize(band.times) > kSamplesOfSilence) {
      band.times = probesOver({0, note.duration()}, kSamplesOfSilence);
    }
    band.values.assign(band.times.size(), Complex());
  } else if (band.harmonic == 0 && note.pitched && frequency < kUnderFundamental * note.cycle.frequency) {
    floor.keepNote(band);
    return kLongestSound;
  }
  return floor.sinkingTime();
}

/// What follows `time` is hiss, which a raised amplitude would make into a loud partial. The balance of the
/// moments before it takes its place.
void holdAfter(Seconds time, PartialBand& band, std::span<const float> weights) {
  const auto indexAt = [&](Seconds at) {
    return std::ranges::lower_bound(band.times, at) - band.times.begin();
  };
  const Index end = indexAt(time);
  std::complex<double> sum;
  double weight = 1e-100;
  for (Index i = indexAt(time - kLastBalance); i < end; ++i) {
    sum += std::complex<double>(weights[i] * band.values[i]);
    weight += weights[i];
  }
  std::fill(band.values.begin() + end, band.values.end(), Complex(sum / weight));
}

/// Returns the weights.
std::vector<float> divideByAmplitude(PartialBand& band, const Note& note, TimeRange followed, double unit) {
  std::vector<double> gains = note.amplitude.sampled(band.times);
  if (note.lowerAmplitude) {
    std::ranges::transform(gains, note.lowerAmplitude->sampled(band.times), gains.begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  const double loudest = std::ranges::max(gains) + 1e-30;
  const Index lead = nearestWhole(kLeadOfComing * std::ssize(gains) / note.duration());
  std::vector<float> weights(gains.size());
  for (Index i = 0; i < std::ssize(gains); ++i) {
    // Just before an attack the level would be huge, and would still be so when the amplitude has risen.
    const Index reach = 3;
    const double near = *std::max_element(gains.begin() + std::max<Index>(0, i - reach),
                                          gains.begin() + std::min(std::ssize(gains), i + reach + 1));
    const double power =
        square(gains[i]) + square(0.2 * (near - gains[i])) + square(kFaintestGain * loudest) +
        square(kShareOfComing * std::max(0.0, gains[std::min(std::ssize(gains) - 1, i + lead)] - gains[i]));
    const bool held = band.times[i] < followed.start || band.times[i] > followed.end;
    band.values[i] *= held ? 0 : static_cast<float>(gains[i] / power);
    weights[i] = static_cast<float>(unit * (held ? kWeightOfHeld * square(kFaintestGain * loudest) : power));
  }
  return weights;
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

/// Those of the recording without its hum and the note's partials, and but for its overtones.
CutBands bandsLeftBy(const Note& note, const Recording& recording, const Presence& presence, Index points) {
  Sound rest{std::vector<Signal>()};
  for (const Side side : sidesOf(note)) {
    rest.channels.push_back(withoutPartialsOf(recordedOn(recording, side).signal, channelOf(note, side)));
    presence.hums.at(static_cast<std::size_t>(side)).subtractFrom(rest.channels.back());
  }
  CutBands bands = cutPartialBands(rest, note, kLeastPeakShare * square(4000.0 / points));
  for (const Overtone& overtone : note.overtones) {
    bands.removeHarmonic(overtone.harmonic);
  }
  return bands;
}

}  // namespace

std::vector<Candidate> candidatesOf(const Recording& recording, const Note& note, const Presence& presence,
                                    Aim aim, Index points, Progress& progress) {
  const double energy = recordedEnergyOf(recording, note);
  const TimeRange followed = followedRangeOf(presence, note);
  // The very last moment that is followed would leave its chance values to the whole tail.
  const Seconds lastSinking = followed.end < note.duration()
                                  ? std::max(presence.drowned, followed.end - kLastBalance / 2)
                                  : kLongestSound;
  BandPyramids pyramids(
      bandsLeftBy(note, recording, presence, points), std::ssize(sidesOf(note)), [&](Candidate& candidate) {
        const Seconds sinking = removeBackground(candidate, note, presence, energy);
        const double unit = energyUnitOf(candidate.band, note, energy);
        std::vector<float> weights = divideByAmplitude(candidate.band, note, followed, unit);
        holdAfter(std::min(sinking, lastSinking), candidate.band, weights);
        return weights;
      });
  progress.report(0.2);
  const float untied = isStereo(note) ? pyramids.detailThreshold(points, [](std::vector<Candidate>&) {}) : 0;
  std::mutex mutex;
  double loudest = 0;
  const float threshold = pyramids.detailThreshold(points, [&](std::vector<Candidate>& channels) {
    progress.check();
    if (isStereo(note)) {
      BandPyramids::tieIfAlike(channels, untied);
    }
    for (Candidate& candidate : channels) {
      if (aim == Aim::Sound) {
        candidate.evidence.heard =
            HeardLevel(candidate.band.times, candidate.pyramid.values(), candidate.pyramid.weights());
      }
      const std::scoped_lock lock(mutex);
      loudest = std::max(loudest, candidate.evidence.heard.highestPower());
    }
  });
  // A small budget has no points to spare for what is faint.
  const double costOfWrongLevel = kCostOfWrongLevel * square(std::min(1.0, points / kAmplePoints));
  const auto track = [&](Candidate& candidate) {
    const Hertz frequency = candidate.band.ratio * (candidate.band.harmonic > 0 ? note.cycle.frequency : 1);
    candidate.evidence.heard.weigh(costOfWrongLevel * threshold * melDensityAt(frequency),
                                   square(gainOfDecibels(-kFineRange)) * loudest);
    candidate.evidence.track = std::exchange(candidate.pyramid, {})
                                   .track(candidate.band.times, std::max(threshold, candidate.leastDetail),
                                          candidate.evidence.heard.boosts(std::ssize(candidate.band.times)));
    candidate.worth = worthOf(candidate, note) - candidate.leastDetail;
  };
  pyramids.forEachBand([&](std::vector<Candidate>& channels) { std::ranges::for_each(channels, track); });
  std::vector<Candidate> candidates = pyramids.takeCandidates();
  keepTheWorthiest(candidates, kDetailsToList * threshold,
                   std::max<Index>(points / 4, std::min<Index>(points / 2, 4)));
  return candidates;
}

}  // namespace wavematch
