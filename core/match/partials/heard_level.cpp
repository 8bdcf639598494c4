#include "core/match/partials/heard_level.h"

namespace wavematch {
namespace {

constexpr Seconds kLevelCell = 0.02;  // What lies within about 10 Hz of the partial is heard as part of it.
constexpr Index kMostHeardStretches = 32;
constexpr Index kFewestCellsInStretch = 3;
constexpr double kUnheardGap = 0.2;        // As a natural logarithm of levels: under 2 dB.
constexpr double kLeastStrayShare = 0.25;  // Of the band's power.
constexpr double kStrayMasking = 30;       // Beside a stray line, we must not call for silence.
constexpr double kCostOfStrayPhase = 0.3;  // Of a radian, against a level that is wrong by its own size.

struct LevelCell {
  Complex sum;
  float weight = 1e-30F;
  float power = 0;
  Complex echo;  ///< With the cell before. A line at any frequency adds up in it, and noise does not.
};

std::vector<LevelCell> cellsOf(std::span<const Complex> levels, std::span<const float> weights,
                               Index cellSize) {
  std::vector<LevelCell> cells((std::ssize(levels) + cellSize - 1) / cellSize);
  for (Index index = 0; index < std::ssize(cells); ++index) {
    LevelCell cell;
    for (Index i = index * cellSize; i < std::min(std::ssize(levels), (index + 1) * cellSize); ++i) {
      cell.sum += weights[i] * levels[i];
      cell.weight += weights[i];
      cell.power += weights[i] * powerOf(levels[i]);
      if (index > 0) {
        cell.echo +=
            std::min(weights[i], weights[i - cellSize]) * levels[i] * std::conj(levels[i - cellSize]);
      }
    }
    cells[index] = cell;
  }
  return cells;
}

/// Weighted sums over some cells.
struct CellTotals {
  double weight = 0;
  double place = 0;  ///< In cells.
  double slow = 0;   ///< Noise has as much power in the slow part as in the quick; a line is all in the slow.
  double quick = 0;
  double power = 0;
  std::complex<double> echo;
};

CellTotals totalsOf(std::span<const LevelCell> cells, Index first, Index end) {
  CellTotals totals;
  for (Index i = first; i < end; ++i) {
    const LevelCell& before = cells[std::max<Index>(0, i - 1)];
    const LevelCell& here = cells[i];
    const LevelCell& after = cells[std::min(std::ssize(cells) - 1, i + 1)];
    const Complex slow =
        (before.sum + 2.0F * here.sum + after.sum) / (before.weight + 2 * here.weight + after.weight);
    totals.weight += here.weight;
    totals.place += here.weight * (i + 0.5);
    totals.slow += here.weight * powerOf(slow);
    totals.quick += here.weight * powerOf(here.sum / here.weight - slow);
    totals.power += here.power;
    totals.echo += here.echo;
  }
  return totals;
}

}  // namespace

HeardLevel::HeardLevel(std::span<const Seconds> times, std::span<const Complex> levels,
                       std::span<const float> weights) {
  const Index samples = std::ssize(times);
  const Seconds spacing = (times.back() - times.front()) / (samples - 1);
  const Index cellSize = std::max<Index>(1, nearestWhole(kLevelCell / spacing));
  const std::vector<LevelCell> cells = cellsOf(levels, weights, cellSize);
  const Index count = std::clamp<Index>(std::ssize(cells) / kFewestCellsInStretch, 1, kMostHeardStretches);
  length_ = spacing * samples / count;
  for (Index i = 0; i < count; ++i) {
    const CellTotals totals =
        totalsOf(cells, i * std::ssize(cells) / count, (i + 1) * std::ssize(cells) / count);
    const double noise = std::min(totals.slow, totals.quick);
    const double stray = std::sqrt(powerOf(totals.echo)) - totals.slow;
    stretches_.push_back(
        {.time = times[std::min(samples - 1, static_cast<Index>(cellSize * totals.place / totals.weight))],
         .weight = totals.weight / length_,
         .line = (totals.slow - noise) / totals.weight,
         .noise = noise / totals.weight,
         .stray = stray > kLeastStrayShare * totals.power ? stray / totals.weight : 0});
  }
}

double HeardLevel::highestPower() const {
  double highest = 0;
  for (const Stretch& stretch : stretches_) {
    highest = std::max(highest, stretch.weight * (stretch.line + stretch.noise));
  }
  return highest;
}

void HeardLevel::weigh(double costInSecond, double floor) {
  cost_ = costInSecond * length_;
  floor_ = floor;
}

double HeardLevel::costOfSteady(double level, bool inTune) const {
  double cost = 0;
  for (const Stretch& stretch : stretches_) {
    const auto costOf = [mask = maskOf(stretch)](double sounded, double wanted) {
      return square(std::max(0.0, std::abs(std::log((sounded + mask) / (wanted + mask))) / 2 - kUnheardGap));
    };
    cost += inTune ? costOf(square(level), stretch.line) : costOf(square(level), 0) + costOf(0, stretch.line);
  }
  return cost_ * cost;
}

std::vector<float> HeardLevel::boosts(Index count) const {
  std::vector<float> factors;
  for (Index i = 0; i < std::ssize(stretches_); ++i) {
    if (const Stretch& stretch = stretches_[i]; stretch.stray > 0) {
      factors.resize(count, 1);
      const double boost =
          kCostOfStrayPhase * cost_ / (length_ * stretch.weight * (stretch.stray + maskOf(stretch)));
      std::fill(factors.begin() + i * count / std::ssize(stretches_),
                factors.begin() + (i + 1) * count / std::ssize(stretches_), static_cast<float>(1 + boost));
    }
  }
  return factors;
}

CurveTargets HeardLevel::addedTo(CurveTargets targets) const {
  if (stretches_.empty()) {
    return targets;
  }
  CurveTargets merged{{}, {}, {}, targets.outerSlope, targets.lowest, targets.range, targets.closest};
  for (std::vector<double>* list : {&merged.times, &merged.values, &merged.weights}) {
    list->reserve(targets.times.size() + stretches_.size());
  }
  Index next = 0;
  const auto copyUpTo = [&](Seconds time) {
    for (; next < targets.size() && targets.times[next] <= time; ++next) {
      merged.add(targets.times[next], targets.values[next], targets.weights[next]);
    }
  };
  for (const Stretch& stretch : stretches_) {
    copyUpTo(stretch.time);
    merged.add(stretch.time, std::sqrt(stretch.line),
               cost_ / (stretch.line + maskOf(stretch) + kStrayMasking * stretch.stray));
  }
  copyUpTo(std::numeric_limits<double>::infinity());
  return merged;
}

}  // namespace wavematch
