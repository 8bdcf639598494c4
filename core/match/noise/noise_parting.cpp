#include "core/match/noise/noise_parting.h"

#include <numeric>

#include "core/dsp/spline.h"

namespace wavematch {
namespace {

// Those from 750 Hz up are where a table of noise takes more knots.
constexpr std::array<Hertz, 9> kHissEdges{100, 220, 420, 740, 1500, 2990, 5990, 10000, kHighestShapedNoise};
constexpr Seconds kReachOfStep = 0.018;  // A mel frame is all but deaf beyond this.
constexpr Seconds kSmoothingOfFloor = 0.04;
constexpr Seconds kShortestMelFloor = 0.12;
constexpr Seconds kShortestSureFloor = 0.2;
constexpr float kLeastPlainGain = 0.4F;  // With less, a frame lies mostly beyond the recording.
constexpr float kLeastOfSureFloor = 0.8F;
constexpr double kLoudestRoomUnderNote = 0.01;  // Of the note's peak power.
constexpr float kFaintestHiss = 1e-10F;         // Of the loudest bin.
constexpr float kMostOverFloor = 1.4F;
constexpr float kFadedShare = 0.25F;
// Shares of the note's power that its noise may always have.
constexpr double kNoiseShareOfTail = 0.006;
constexpr double kBlurShareOfTail = 0.05;
constexpr double kNoiseShareOfOnset = 0.1;
constexpr double kLevelOfOnset = 0.05;  // Where it has that share. A fainter one has less.
constexpr double kRiseOfShare = 1.5;    // Over the share that it has had.
constexpr double kNoisyShare = 0.25;    // Beyond this the noise is the note.
constexpr double kPaceOfLimit = -40;    // Decibels a second, at which it comes down to that.
constexpr float kWeightOfLimit = 0.2F;

Seconds spacingOf(const std::vector<NoiseStep>& steps) {
  return steps.size() > 1 ? steps[1].time - steps[0].time : 1;
}

}  // namespace

NoiseParting::NoiseParting(const NoiseEvidence& evidence, const Note& note, const Presence& presence)
    : evidence_(&evidence),
      presence_(presence),
      followed_(followedRangeOf(presence, note)),
      melEdges_(MelFraming(note.sampleRate).bank.edges()) {
  for (Index band = 0; band < kMelBands; ++band) {
    floors_.push_back(floorIn(band));
    const NoiseFloor alone = floorOver(band, [&](Seconds time) {
      return time < presence.clear.start - kReachOfStep || time > presence.clear.end + kReachOfStep;
    });
    sureFloors_.push_back(
        alone.lasts < kShortestSureFloor ? 0 : std::min(floors_.back(), static_cast<float>(alone.least)));
  }
  for (const NoiseStep& step : evidence.steps) {
    levels_.push_back(square(presence.peak * presence.level.valueAt(step.time)) / evidence.unit /
                      (step.gain + 1e-30));
  }
}

NoiseFloor NoiseParting::floorOver(Index band, const std::function<bool(Seconds)>& counts) const {
  const std::vector<NoiseStep>& steps = evidence_->steps;
  std::vector<double> missing(steps.size());
  std::ranges::transform(steps, missing.begin(), [&](const NoiseStep& step) {
    return step.plainGain > kLeastPlainGain && counts(step.time)
               ? std::max(0.0F, step.recorded.at(band) - step.tonal.at(band)) / step.plainGain
               : -1;
  });
  const Seconds spacing = spacingOf(steps);
  return noiseFloorOf(smoothedPowers(missing, nearestWhole(kSmoothingOfFloor / spacing)), spacing);
}

float NoiseParting::floorIn(Index band) const {
  const Seconds reach = kReachOfStep + spacingOf(evidence_->steps) / 2;
  if (melEdges_[band + 2] < presence_.lowest) {
    const double floor = floorOver(band, [](Seconds) { return true; }).power;
    if (floor * evidence_->unit < kLoudestRoomUnderNote * square(presence_.peak)) {
      return static_cast<float>(floor);
    }
  }
  const NoiseFloor quiet =
      floorOver(band, [&](Seconds time) { return presence_.showsBackground(time, reach); });
  const NoiseFloor leadIn =
      floorOver(band, [&](Seconds time) { return time < presence_.clear.start - reach; });
  // A tail that is cut off may still hold the note's own noise, and one that is faded holds too little.
  const bool tailTells =
      quiet.lasts >= kShortestMelFloor && (leadIn.lasts < kShortestMelFloor || leadIn.power == 0);
  return static_cast<float>(tailTells ? quiet.power : leadIn.power);
}

std::vector<float> NoiseParting::floorSpectrumOf(Index firstBin, Index endBin) const {
  std::vector<double> densities(kMelBands);
  for (Index band = 0; band < kMelBands; ++band) {
    densities[band] = 2 * floors_[band] * evidence_->binWidth / (melEdges_[band + 2] - melEdges_[band]);
  }
  const double first = melOf(melEdges_[1]);
  const double width = melOf(melEdges_[2]) - first;
  std::vector<float> spectrum;
  for (Index bin = firstBin; bin < endBin; ++bin) {
    spectrum.push_back(
        static_cast<float>(valueBetween(densities, (melOf(bin * evidence_->binWidth) - first) / width)));
  }
  return spectrum;
}

std::vector<NoiseSource> NoiseParting::backgroundSources() const {
  const bool hasQuiet = presence_.loud.start > 0 || presence_.loud.end < evidence_->steps.back().time;
  std::vector<NoiseSource> sources;
  Index first = evidence_->firstBin;
  for (const Hertz edge : kHissEdges) {
    const Index end = std::min(evidence_->endBin, static_cast<Index>(edge / evidence_->binWidth));
    if (end < first + 2) {
      continue;
    }
    std::vector<float> spectrum = floorSpectrumOf(first, end);
    const float power = std::reduce(spectrum.begin(), spectrum.end());
    if (power > kFaintestHiss || hasQuiet) {
      const float least = 0.01F * std::max(power, kFaintestHiss) / (end - first);
      std::ranges::transform(spectrum, spectrum.begin(), [least](float share) { return share + least; });
      amplify(spectrum, 1 / std::reduce(spectrum.begin(), spectrum.end(), 0.0));
      sources.push_back({.follows = NoiseFollows::Nothing,
                         .firstBin = first,
                         .spectrum = std::move(spectrum),
                         .powers = std::vector(evidence_->steps.size(), std::max(power, kFaintestHiss)),
                         .inBackground = true,
                         .floor = std::max(power, kFaintestHiss)});
    }
    first = end;
  }
  return sources;
}

std::vector<bool> NoiseParting::limitOwnNoise(std::span<NoiseSource> sources, bool onHarmonics) const {
  const std::vector<NoiseStep>& steps = evidence_->steps;
  std::vector<NoiseSource*> limited;
  std::vector<double> totals(steps.size());
  for (NoiseSource& source : sources) {
    if (!source.inBackground && source.onHarmonics == onHarmonics) {
      limited.push_back(&source);
      std::ranges::transform(totals, source.powers, totals.begin(), std::plus());
    }
  }
  const TimeRange late{std::midpoint(presence_.loud.start, presence_.loud.end), presence_.loud.end};
  double noise = 0;
  double level = 1e-100;
  double gains = 1e-100;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double weight = late.contains(steps[i].time) ? steps[i].gain : 0;
    noise += weight * totals[i];
    level += weight * levels_[i];
    gains += weight;
  }
  const double ofTail =
      std::max(onHarmonics ? kBlurShareOfTail : kNoiseShareOfTail, kRiseOfShare * noise / level);
  std::vector<bool> overflows(steps.size());
  double lastLoud = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Seconds time = steps[i].time;
    if (presence_.loud.contains(time)) {
      lastLoud = totals[i];
      continue;
    }
    const double share =
        time < late.start
            ? std::max(ofTail, kNoiseShareOfOnset * presence_.level.valueAt(time) / kLevelOfOnset)
            : ofTail;
    const double limit = share > kNoisyShare || time < late.start
                             ? share * level / gains
                             : share * std::min(levels_[i], level / gains);
    const double most = std::max(
        limit, lastLoud * square(gainOfDecibels(kPaceOfLimit * std::max(0.0, time - presence_.loud.end))));
    overflows[i] = totals[i] > most;
    const bool held = time < followed_.start || time > followed_.end;
    for (NoiseSource* source : limited) {
      float& power = source->powers[i];
      power = std::max(kLeastNoiseFactor, static_cast<float>(power * std::min(1.0, most / totals[i])));
      // The curve must keep to the limit, however faint the sound is there.
      const auto least = static_cast<float>(kWeightOfLimit * power / (most + 1e-100));
      source->stepShares[i] =
          held || steps[i].gain == 0 ? 0 : std::max(source->stepShares[i], std::min(kWeightOfLimit, least));
    }
  }
  return overflows;
}

std::vector<float> NoiseParting::sureSharesOf(const NoiseSource& source) const {
  std::vector<float> shares(evidence_->steps.size());
  Index bands = 0;
  for (Index band = 0; band < kMelBands; ++band) {
    const double bin = melEdges_[band + 1] / evidence_->binWidth;
    if (bin < source.firstBin || bin >= source.endBin()) {
      continue;
    }
    ++bands;
    // A file may be faded or gated, and then has less than its floor.
    std::ranges::transform(evidence_->steps, shares, shares.begin(), [&](const NoiseStep& step, float sum) {
      return sum + std::min(sureFloors_[band], step.recorded.at(band)) / (floors_[band] + kLeastNoiseFactor);
    });
  }
  amplify(shares, kLeastOfSureFloor / std::max<Index>(1, bands));
  return shares;
}

void NoiseParting::steady(NoiseSource& source, const std::vector<bool>& overflows) const {
  const std::vector<NoiseStep>& steps = evidence_->steps;
  // The frames just before a sharp attack already hear it.
  const TimeRange covered{presence_.loud.start - kReachOfStep, presence_.loud.end};
  double sum = 0;
  double weights = 1e-30;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double weight = covered.contains(steps[i].time) ? source.stepShares[i] / source.powers[i] : 0;
    sum += weight * source.powers[i];
    weights += weight;
  }
  const float most = kMostOverFloor * source.floor;
  const float underNote = sum > 0 ? std::min(source.floor, static_cast<float>(sum / weights)) : source.floor;
  const std::vector<float> sure = sureSharesOf(source);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const float before = source.powers[i];
    if (covered.contains(steps[i].time)) {
      // Only a fade of the whole file takes it so far down.
      source.powers[i] = before < kFadedShare * underNote ? before : underNote;
    } else if (!overflows[i] && followed_.contains(steps[i].time)) {
      source.powers[i] = std::min(before, most);
    }
    source.stepShares[i] *= source.powers[i] / before;
    if (const float least = sure[i] * source.floor; source.powers[i] < least) {
      source.powers[i] = least;
      source.stepShares[i] = std::max(source.stepShares[i], kWeightOfLimit);
    }
  }
}

void NoiseParting::enforce(std::span<NoiseSource> sources) const {
  limitOwnNoise(sources, true);
  const std::vector<bool> overflows = limitOwnNoise(sources, false);
  for (NoiseSource& source : sources) {
    if (source.inBackground) {
      steady(source, overflows);
    }
  }
}

}  // namespace wavematch
