#include "core/adjust/formants.h"

#include <array>

#include "core/dsp/spline.h"
#include "core/dsp/statistics.h"
#include "core/model/edits/retiming.h"

namespace wavematch {
namespace {

constexpr Decibels kFloorOfEnvelope = -90;  // Against the loudest harmonic.
// A faint partial's curves are mostly chance, and must not be brought into the foreground.
constexpr Decibels kLargestFormantRise = 30;
constexpr Decibels kLargestShiftOfNoise = 12;
constexpr Index kHarmonicsOfParity = 12;
constexpr Decibels kPlainParity = 6;

/// The median of how far each even harmonic lies above the line between its neighbours, and each odd one
/// under it.
Decibels evenExcessOf(const std::vector<Decibels>& levels, Decibels floor) {
  std::vector<double> excesses;
  for (Index i = 1; i + 1 < std::ssize(levels) && i < kHarmonicsOfParity; ++i) {
    if (std::max(levels[i], std::min(levels[i - 1], levels[i + 1])) > floor) {
      excesses.push_back((i % 2 == 1 ? 1 : -1) * (levels[i] - (levels[i - 1] + levels[i + 1]) / 2));
    }
  }
  return median(std::move(excesses));
}

std::vector<Decibels> noiseLevelsOf(const Note& note, const PartValues& powers, Decibels floor) {
  const Hertz pitch = note.cycle.frequency;
  std::vector<double> around(
      std::clamp<Index>(nearestWhole(note.sampleRate / (2 * pitch)), 1, kMostHarmonics));
  for (std::size_t i = 0; i < powers.bands.size(); ++i) {
    const auto [low, high] = frequenciesOf(note.noise.bands[i], note);
    for (Index k = 1; k <= std::ssize(around); ++k) {
      const Hertz overlap = std::min(high, (k + 0.5) * pitch) - std::max(low, (k - 0.5) * pitch);
      around[k - 1] += overlap > 0 ? powers.bands[i] * overlap / (high - low) : 0;
    }
  }
  std::ranges::transform(around, around.begin(),
                         [floor](double power) { return std::max(floor, decibelsOfGain(std::sqrt(power))); });
  return around;
}

}  // namespace

SpectralEnvelope::SpectralEnvelope(const Note& note, const Region& region)
    : note_(note), powers_(typicalPowersOf(note, region)) {
  for (const double power : powers_.harmonics) {
    levels_.push_back(decibelsOfGain(std::sqrt(power)));
  }
  levels_.resize(std::max<std::size_t>(1, levels_.size()));
  const Decibels floor = std::ranges::max(levels_) + kFloorOfEnvelope;
  std::ranges::transform(levels_, levels_.begin(),
                         [floor](Decibels level) { return std::max(level, floor); });
  evenExcess_ = evenExcessOf(levels_, floor);
  for (std::size_t i = 1; isHollow() && i < levels_.size(); i += 2) {
    levels_[i] -= evenExcess_;
  }
  noiseLevels_ = noiseLevelsOf(note, powers_, floor);
  trend_ = levels_;
  for (std::size_t i = 1; i + 1 < levels_.size(); ++i) {
    trend_[i] = (levels_[i - 1] + 2 * levels_[i] + levels_[i + 1]) / 4;
  }
}

bool SpectralEnvelope::isHollow() const {
  return std::abs(evenExcess_) > kPlainParity;
}

Decibels SpectralEnvelope::levelAt(double harmonic) const {
  const double place = std::clamp(harmonic - 1, 0.0, levels_.size() - 1.0);
  const Decibels trend = valueBetween(trend_, place);
  // Between two harmonics their unevenness would average out, so it is scaled back up.
  const double share = place - std::floor(place);
  return trend + (valueBetween(levels_, place) - trend) / std::hypot(share, 1 - share);
}

PartValues SpectralEnvelope::gainsToShift(double ratio) const {
  PartValues gains = gainsAlong(note_, powers_, [&](double harmonic) {
    // What lies under the fundamental has no envelope to go by.
    const double fundamentalsShare = std::clamp(2 * harmonic - 1, 0.0, 1.0);
    return gainOfDecibels(fundamentalsShare *
                          std::min(kLargestFormantRise, levelAt(harmonic / ratio) - levelAt(harmonic)));
  });
  gains.bands = gainsAlong(note_, {}, [&](double harmonic) {
                  const Decibels change = valueBetween(noiseLevels_, harmonic / ratio - 1) -
                                          valueBetween(noiseLevels_, harmonic - 1);
                  return gainOfDecibels(std::clamp(change, -kLargestShiftOfNoise, kLargestShiftOfNoise));
                }).bands;
  return gains;
}

PartValues SpectralEnvelope::gainsToTranspose(double ratio) const {
  PartValues gains = gainsToShift(1 / ratio);
  PartValues moving = powers_;
  const auto stays = [&](auto list, std::size_t i) {
    return list == &PartValues::resonances
               ? !followsPitch(note_, note_.resonances[i])
               : list == &PartValues::bands && note_.noise.bands[i].follows == NoiseFollows::Nothing;
  };
  constexpr std::array kLists{&PartValues::harmonics, &PartValues::resonances, &PartValues::bands};
  for (const auto list : kLists) {
    for (std::size_t i = 0; i < (moving.*list).size(); ++i) {
      (moving.*list)[i] *= stays(list, i) ? 0 : 1;
    }
  }
  const double makeUp = makeUpFor(gains, moving);
  for (const auto list : kLists) {
    for (std::size_t i = 0; i < (gains.*list).size(); ++i) {
      (gains.*list)[i] = stays(list, i) ? 1 : makeUp * (gains.*list)[i];
    }
  }
  return gains;
}

Note withFormantsShifted(const Note& note, double ratio, const Region& region) {
  const SpectralEnvelope envelope(note, region);
  return withColourGains(note, envelope.gainsToShift(ratio), envelope.powers(), region);
}

Note withPitchKeepingFormants(const Note& note, Hertz pitch) {
  const Region whole(note, {});
  return withPitch(
      withPartGains(note, SpectralEnvelope(note, whole).gainsToTranspose(pitch / note.cycle.frequency), 1,
                    whole),
      pitch);
}

}  // namespace wavematch
