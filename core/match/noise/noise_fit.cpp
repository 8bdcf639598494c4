#include "core/match/noise/noise_fit.h"

#include "core/dsp/parallel.h"
#include "core/match/background/background_ends.h"
#include "core/match/background/rumble_fit.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/curves/line_merger.h"
#include "core/match/curves/shared_budget.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/match/noise/attack_noise.h"
#include "core/match/noise/noise_balance.h"
#include "core/match/noise/noise_factoring.h"
#include "core/match/noise/noise_parting.h"
#include "core/match/noise/noise_spectra.h"
#include "core/match/noise/pulse_fit.h"
#include "core/model/background.h"
#include "core/model/layers.h"
#include "core/model/stereo.h"
#include "core/synth/rendering.h"
#include "core/synth/synth.h"

// Each band has a floor, and noise at its harmonics that follows the pitch. Their levels are found step by
// step and then thinned to points. The amplitude curve multiplies them, which keeps a sharp attack sharp.
namespace wavematch {
namespace {

constexpr Index kMostNoiseBands = 36;
constexpr Index kFewestNoisePoints = 40;
constexpr Index kPointsForNoiseBand = 8;  // A small budget gets fewer bands.
constexpr Index kMostSpectrumSteps = 2200;
// Shares of the noise's points. The background's come on top of them.
constexpr double kPointsOfAttack = 0.13;
constexpr double kPointsOfHiss = 0.3;
constexpr double kPointsOfRumble = 0.45;
constexpr int kFreeRounds = 7;   // With a power for each step.
constexpr int kCurveRounds = 3;  // With the powers on curves.
constexpr double kLeastNoiseGain = 1e-5;
constexpr double kLargestRise = 9;         // Of a power, in one round.
constexpr float kLeastSourceShare = 0.1F;  // A source that is never this much of a band is left out.

/// What the source's level should be at each step. An error counts against the whole sound there.
CurveTargets levelTargetsOf(const NoiseSource& source, const NoiseEvidence& evidence, const Note& note) {
  CurveTargets targets = emptyTargets(note, CurveId::Amplitude);
  for (std::size_t step = 0; step < evidence.steps.size(); ++step) {
    targets.add(evidence.steps[step].time, std::sqrt(source.powers[step]),
                source.stepShares[step] / source.powers[step]);
  }
  return targets;
}

/// Without the steps of which nothing is known, unless that is all of them. The curve bridges those.
CurveTargets knownOf(const CurveTargets& targets) {
  CurveTargets known{{}, {}, {}, 0, targets.lowest, targets.range, targets.leastGap()};
  for (Index i = 0; i < targets.size(); ++i) {
    if (targets.weights[i] > 0) {
      known.add(targets.times[i], targets.values[i], targets.weights[i]);
    }
  }
  return known.size() > 0 ? known : targets;
}

void takePowersOf(const Curve& level, const NoiseEvidence& evidence, NoiseSource& source) {
  std::vector<Seconds> times(evidence.steps.size());
  std::ranges::transform(evidence.steps, times.begin(), &NoiseStep::time);
  std::ranges::transform(level.sampled(times), source.powers.begin(), [](double value) {
    return std::max(static_cast<float>(square(value)), kLeastNoiseFactor);
  });
}

/// Thins each source's powers to a curve of levels, and gives it the powers of that curve.
std::vector<Curve> thinnedLevels(std::span<NoiseSource> sources, const NoiseEvidence& evidence,
                                 const Note& note, Index points) {
  std::vector<CurveTargets> targets(sources.size());
  std::ranges::transform(sources, targets.begin(), [&](const NoiseSource& source) {
    return knownOf(levelTargetsOf(source, evidence, note));
  });
  const std::vector<Index> counts = sharePoints(targets, points, kLeastNoiseGain);
  std::vector<Curve> levels(sources.size());
  forEachInParallel(std::ssize(sources), [&](Index i) {
    levels[i] = refinedCurve(Curve(pointsByMerging(targets[i], counts[i])), targets[i], 2);
    takePowersOf(levels[i], evidence, sources[i]);
  });
  return levels;
}

/// Moves a curve toward the powers that its source has since been given. Least squares on the levels would
/// leave it too low, so each target is where the tangent at the curve meets the power.
Curve followed(const Curve& level, NoiseSource& source, const NoiseEvidence& evidence, const Note& note) {
  CurveTargets targets = levelTargetsOf(source, evidence, note);
  const std::vector<double> present = level.sampled(targets.times);
  for (Index i = 0; i < targets.size(); ++i) {
    const double rise = std::min(source.powers[i] / (square(present[i]) + kLeastNoiseFactor), kLargestRise);
    targets.values[i] = present[i] * (1 + rise) / 2;
  }
  Curve moved = refinedCurve(level, targets, 1);
  takePowersOf(moved, evidence, source);
  return moved;
}

NoiseBand bandOf(const NoiseSource& source, const Curve& level, std::vector<Decibels> spectrum,
                 const NoiseEvidence& evidence, const Note& note) {
  const double gain = std::sqrt(evidence.unit / (source.inBackground ? 1 : evidence.gainUnit));
  return {(source.firstBin - 0.5) * evidence.binWidth,
          (source.endBin() - 0.5) * evidence.binWidth,
          mapped(level, [gain](double value) { return std::min(gain * value, kHighestGain); }),
          std::move(spectrum),
          source.follows,
          source.follows == NoiseFollows::Pitch ? 1 / note.cycle.frequency : 1};
}

/// Gives the note its rumble, and adds that to `tonal`.
Note withRumbleFitted(const Recording& recording, Note note, const Presence& presence, Index points,
                      Sound& tonal, Progress& progress) {
  return withEachSide(std::move(note), [&](Note channel, Side side) {
    Signal& sound = tonal.channels[static_cast<std::size_t>(side)];
    channel.background.rumble =
        rumbleOf(recordedOn(recording, side).signal, sound, channel, presence, points, progress);
    if (!channel.background.rumble.empty()) {
      const Synth synth(backgroundAsNote(channel));
      forEachStretchOf(sound, channel, [&](Frames first, std::span<float> out) {
        std::vector<float> rumble(out.size());
        synth.renderCarrier(first, rumble);
        std::ranges::transform(out, rumble, out.begin(), std::plus());
      });
    }
    return channel;
  });
}

}  // namespace

Note withNoiseFitted(const Recording& recording, const Note& note, const LayerOptions& options,
                     Progress& progress) {
  return withNoiseFitted(recording, note, presenceOf(recording, note),
                         TonalRendering(note).soundOf(upToLayer(note, Layers::Overtones)), options, progress);
}

Note withNoiseFitted(const Recording& recording, const Note& note, const Presence& presence, Sound tonal,
                     const LayerOptions& options, Progress& progress) {
  Note result = upToLayer(note, Layers::Overtones);
  result.noise.seed = note.noise.seed;
  result.partLevels.at(static_cast<std::size_t>(Part::Noise)) = 0;
  if (peakOf(recordedOn(recording, leadingSideOf(recording)).mel.values) == 0 || isMuted(note) ||
      options.noisePoints < kFewestNoisePoints) {
    return result;
  }
  const auto shareOfPoints = [&](double share) { return nearestWhole(share * options.noisePoints); };
  result = withRumbleFitted(recording, std::move(result), presence, shareOfPoints(kPointsOfRumble), tonal,
                            progress);
  const NoiseEvidence evidence = noiseEvidenceOf(recording, note, tonal, presence);
  const NoiseParting parting(evidence, note, presence);
  std::vector<NoiseSource> sources =
      firstNoiseSources(evidence, note, std::min(kMostNoiseBands, options.noisePoints / kPointsForNoiseBand));
  const std::size_t own = sources.size();
  std::ranges::move(parting.backgroundSources(), std::back_inserter(sources));
  const NoiseFactoring factoring(evidence, sources, note.sampleRate);
  factoring.giveFirstPowers(std::span(sources).first(own), parting.floors());
  for (int round = 0; round < kFreeRounds; ++round) {
    progress.check();
    factoring.improve(sources);
    parting.enforce(sources);
  }
  std::vector<Curve> levels =
      thinnedLevels(std::span(sources).first(own), evidence, note, shareOfPoints(1 - kPointsOfAttack));
  std::ranges::move(
      thinnedLevels(std::span(sources).subspan(own), evidence, note, shareOfPoints(kPointsOfHiss)),
      std::back_inserter(levels));
  for (int round = 0; round < kCurveRounds; ++round) {
    progress.check();
    factoring.improve(sources);
    parting.enforce(sources);
    forEachInParallel(std::ssize(sources),
                      [&](Index i) { levels[i] = followed(levels[i], sources[i], evidence, note); });
  }
  const std::vector<std::vector<Decibels>> spectra = storedSpectraOf(sources, kMostSpectrumSteps);
  const std::vector<NoiseBalance> balances =
      isStereo(note) ? balancesOf(sources, evidence) : std::vector<NoiseBalance>(sources.size());
  const TimeRange followed = followedRangeOf(presence, note);
  result = withEachSide(std::move(result), [&](Note channel, Side side) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (peakOf(sources[i].stepShares) < kLeastSourceShare) {
        continue;
      }
      Noise& noise = sources[i].inBackground ? channel.background.hiss : channel.noise;
      const Curve level = sources[i].inBackground ? levels[i] : heldOutside(levels[i], followed);
      NoiseBand& band = noise.bands.emplace_back(bandOf(sources[i], level, spectra[i], evidence, note));
      band.level = withGain(band.level, side == Side::Left ? balances[i].left : balances[i].right);
      band.likeness = side == Side::Left ? 1 : balances[i].likeness;
    }
    channel.background = withEndsFinished(std::move(channel.background), recordedOn(recording, side).signal);
    return channel;
  });
  result = withPulsesFitted(recording, std::move(result), tonal, presence);
  const Index spent = pointCountOf(result, Part::Noise);
  return withAttackNoiseFitted(recording, std::move(result), tonal, presence, options.noisePoints - spent);
}

}  // namespace wavematch
