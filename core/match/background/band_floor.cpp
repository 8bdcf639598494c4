#include "core/match/background/band_floor.h"

#include <numeric>

#include "core/dsp/smoothing.h"

namespace wavematch {
namespace {

constexpr Seconds kFloorCell = 0.02;
constexpr Index kCellsOfFloor = 3;  // To each side.
constexpr Seconds kShortestBandFloor = 0.1;
constexpr Seconds kShortestSteady = 0.3;
// These are powers against the note's peak.
constexpr double kLoudestRoom = 0.01;  // Where the note never stops, anything louder under it is part of it.
constexpr double kFaintestRoom = 1e-8;
constexpr double kFaintestPartial = 1e-8;
// And these against the floor.
constexpr double kSteadyMean = 3;
constexpr double kSteadyPeak = 10;
constexpr double kClearOfFloor = 3;
constexpr double kLeastRingShare = 0.003;  // Of the note's power, which a band under it may always have.
constexpr double kLineOverJitter = 20;
constexpr double kLeastRandomShare = 0.1;
constexpr double kChanceEcho = 0.3;
// What shows a partial, against what the floor alone would give.
constexpr double kSureSteadyLine = 3;
constexpr double kSurePower = 2;
constexpr double kMostEvidence = 4;  // Of those, so that a chance peak does not outweigh a long absence.
constexpr double kEvidenceOfPartial = 6;

/// The power of each mean that its neighbours do not foretell; unknown at the two ends. A faint line beside
/// the band's middle leaves some too, but that repeats, and is taken off.
std::vector<double> jittersOf(const std::vector<Complex>& means) {
  constexpr Index kLag = 3;
  constexpr Index kCellsOfEcho = 24;
  const Index count = std::ssize(means);
  std::vector<Complex> bends(count);
  for (Index i = 1; i + 1 < count; ++i) {
    bends[i] = means[i] - 0.5F * (means[i - 1] + means[i + 1]);
  }
  std::vector<double> jitters(count, -1);
  for (Index first = 1; first + 1 < count; first += kCellsOfEcho) {
    const Index end = std::min(count - 1, first + kCellsOfEcho);
    std::complex<double> echo;
    double most = 1e-200;
    for (Index i = std::max(kLag + 1, end - kCellsOfEcho); i < end; ++i) {
      const std::complex<double> product =
          std::complex<double>(bends[i]) * std::conj(std::complex<double>(bends[i - kLag]));
      echo += product;
      most += std::sqrt(powerOf(product));
    }
    const double random =
        std::clamp((1 - powerOf(echo) / (square(most) + 1e-300)) / (1 - kChanceEcho), kLeastRandomShare, 1.0);
    for (Index i = first; i < end; ++i) {
      jitters[i] = square(random) * powerOf(bends[i]) / 1.5;
    }
  }
  return jitters;
}

}  // namespace

BandFloor::BandFloor(const PartialBand& band, Hertz frequency, const Presence& presence)
    : presence_(&presence), underNote_(frequency < presence.lowest) {
  const Index samples = std::ssize(band.times);
  const Seconds spacing = (band.times.back() - band.times.front()) / (samples - 1);
  cellSize_ = std::clamp<Index>(nearestWhole(kFloorCell / spacing), 1, samples);
  step_ = cellSize_ * spacing;
  for (Index first = 0; first + cellSize_ <= samples; first += cellSize_) {
    const auto parts = std::span(reinterpret_cast<const float*>(&band.values[first]), 2 * cellSize_);
    times_.push_back(band.times[first + cellSize_ / 2]);
    powers_.push_back(dot(parts, parts.data()) / cellSize_);
    means_.push_back(std::reduce(band.values.begin() + first, band.values.begin() + first + cellSize_) /
                     static_cast<float>(cellSize_));
  }
  jitters_ = jittersOf(means_);
  jitterFloor_ = floorOf(jitters_);
  floor_ = floorOf(powers_);
}

NoiseFloor BandFloor::floorOf(std::vector<double> powers) const {
  if (underNote_) {
    const NoiseFloor floor = noiseFloorOf(smoothedPowers(powers, kCellsOfFloor), step_);
    if (floor.power < 2 * kLoudestRoom * square(presence_->peak)) {
      return floor;
    }
  }
  for (std::size_t i = 0; i < powers.size(); ++i) {
    powers[i] = presence_->showsBackground(times_[i], step_) ? powers[i] : -1;
  }
  const NoiseFloor floor = noiseFloorOf(smoothedPowers(powers, kCellsOfFloor), step_);
  return floor.lasts < kShortestBandFloor ? NoiseFloor() : floor;
}

double BandFloor::noiseEnergy() const {
  return cellSize_ * jitterFloor_.least;
}

double BandFloor::meanPowerOver(TimeRange range) const {
  const auto first = std::ranges::lower_bound(times_, range.start) - times_.begin();
  const auto end = std::ranges::upper_bound(times_, range.end) - times_.begin();
  return end > first ? std::reduce(powers_.begin() + first, powers_.begin() + end) / (end - first) : 0;
}

bool BandFloor::mayHoldBackground() const {
  return underNote_ || floor_.power > 2 * kFaintestRoom * square(presence_->peak);
}

bool BandFloor::isSteady() const {
  const std::vector<double> smooth = smoothedPowers(powers_, 1);
  for (std::size_t i = 0; i < smooth.size(); ++i) {
    if (presence_->loud.contains(times_[i]) && smooth[i] > kSteadyPeak * floor_.power) {
      return false;
    }
  }
  return floor_.lasts >= kShortestSteady && meanPowerOver(presence_->loud) < kSteadyMean * floor_.power;
}

bool BandFloor::isKnown() const {
  return jitterFloor_.lasts >= kShortestSteady && floor_.lasts >= kShortestSteady;
}

double BandFloor::evidenceAt(Index cell) const {
  const Index first = std::max<Index>(0, cell - kCellsOfFloor);
  const Index cells = std::min(std::ssize(times_), cell + kCellsOfFloor + 1) - first;
  Complex sum;
  double near = 0;
  double whole = 0;
  for (Index i = first; i < first + cells; ++i) {
    sum += means_[i];
    near += powerOf(means_[i]);
    whole += powers_[i];
  }
  const double evidence =
      std::max({powerOf(sum) / (kSureSteadyLine * jitterFloor_.power),
                near / (kSurePower * jitterFloor_.power), whole / (kSurePower * floor_.power)});
  return std::min(kMostEvidence, evidence / cells) - 1;
}

bool BandFloor::lacksPartial() const {
  if (std::ranges::max(powers_) < 2 * kFaintestPartial * square(presence_->peak)) {
    return true;
  }
  double balance = 0;
  for (Index i = 0; isKnown() && i < std::ssize(times_) && balance < kEvidenceOfPartial; ++i) {
    balance = std::max(0.0, balance + evidenceAt(i));
  }
  return isKnown() && balance < kEvidenceOfPartial;
}

Seconds BandFloor::sinkingTime() const {
  if (!isKnown()) {
    return kLongestSound;
  }
  const Index count = std::ssize(times_);
  Seconds sinking = presence_->loud.end;
  double balance = 0;
  for (Index i = std::ranges::upper_bound(times_, sinking) - times_.begin(); i < count; ++i) {
    balance += evidenceAt(i);
    if (balance > 0) {
      balance = 0;
      sinking = i + 1 < count ? times_[i] : kLongestSound;
    }
  }
  return sinking;
}

void BandFloor::applyGains(const std::vector<double>& gains, PartialBand& band) const {
  const std::vector<float> factors = stretched(gains, cellSize_ / 2.0, cellSize_, std::ssize(band.values));
  std::ranges::transform(band.values, factors, band.values.begin(),
                         [](Complex value, float factor) { return factor * value; });
}

void BandFloor::keepNote(PartialBand& band) const {
  const TimeRange loud = presence_->loud;
  const TimeRange late{std::midpoint(loud.start, loud.end), loud.end};
  const double share =
      std::max(kLeastRingShare * 2 * square(presence_->peak),
               meanPowerOver(late) / square(presence_->level.valueAt(std::midpoint(late.start, late.end)) +
                                            gainOfDecibels(-40)));
  const std::vector<double> smooth = smoothedPowers(powers_, kCellsOfFloor);
  const std::vector<double> jitters = smoothedPowers(jitters_, kCellsOfFloor);
  // A partial that dies slowly lingers too, but it does not jitter.
  const double floor =
      underNote_ ? floor_.power : std::min(floor_.power, kLineOverJitter * jitterFloor_.power);
  std::vector<double> gains(smooth.size());
  for (std::size_t i = 0; i < smooth.size(); ++i) {
    const double power = smooth[i] + 1e-100;
    gains[i] = std::max(0.0, 1 - kClearOfFloor * floor / power);
    // A bell's hum tone may outlast all the rest.
    const bool line = !underNote_ && power > kLineOverJitter * jitters[i];
    if (i > 0 && times_[i] > loud.end && !line) {
      const double most =
          gains[i - 1] > 0 ? std::sqrt(share / power) * presence_->level.valueAt(times_[i]) : 0;
      gains[i] = std::min(gains[i], most);
    }
  }
  applyGains(gains, band);
}

void BandFloor::keepBackground(PartialBand& band) const {
  const TimeRange own = underNote_ ? presence_->loud : presence_->clear;
  std::vector<double> gains = smoothedPowers(powers_, kCellsOfFloor);
  for (std::size_t i = 0; i < gains.size(); ++i) {
    gains[i] = own.contains(times_[i])
                   ? std::min(1.0, std::sqrt(kClearOfFloor * floor_.power / (gains[i] + 1e-100)))
                   : 1;
  }
  applyGains(gains, band);
}

}  // namespace wavematch
