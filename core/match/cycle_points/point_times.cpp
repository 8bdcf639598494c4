#include "core/match/cycle_points/point_times.h"

#include <numeric>

#include "core/dsp/cancellation.h"
#include "core/dsp/wide.h"

namespace wavematch {
namespace {

constexpr Index kTellingPhases = 12;
constexpr double kWeightOfWaveform = 3;  // Of its share of the energy, against the bands' squared nepers.
constexpr double kWeightOfBandsForWaveform = 0.02;
constexpr double kWeightOfUnheardBand = 0.02;
constexpr double kLeastShareOfError = 0.015;  // That a further point must take away.
constexpr Index kStrideOfSearch = 3;

/// One thing that the points should follow, block by block.
struct Feature {
  std::vector<double> values;
  std::vector<double> weights;
};

void addBandFeatures(const CycleBlocks& pooled, double weight, std::vector<Feature>& features) {
  std::array<bool, kMelBands> reached{};
  for (const BandShare& share : pooled.shares) {
    reached.at(share.band) = true;
  }
  for (Index band = 0; band < kMelBands; ++band) {
    Feature feature;
    for (const CycleBlock& block : pooled.blocks) {
      const double heard = std::clamp<double>(block.bands.at(band) - block.floor, kWeightOfUnheardBand, 1);
      feature.values.push_back(block.bands.at(band));
      feature.weights.push_back(weight * heard * block.share / kMelBands);
    }
    if (reached.at(band)) {
      features.push_back(std::move(feature));
    }
  }
}

void addHarmonicFeatures(const CycleBlocks& pooled, double weight, std::vector<Feature>& features) {
  std::vector<Index> order(pooled.energies.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Index k) { return pooled.energies[k]; });
  order.resize(std::min(std::ssize(order), kTellingPhases));
  for (const Index k : order) {
    PhaseTrack track = phaseTrackOf(pooled, k);
    Feature level;
    for (Index b = 0; b < pooled.size(); ++b) {
      const CycleBlock& block = pooled.blocks[b];
      track.weights[b] *= weight;
      level.values.push_back(std::log(block.powers[k] + 1e-20) / 2);
      level.weights.push_back(weight * block.energy * block.powers[k]);
    }
    features.push_back({std::move(track.phases), std::move(track.weights)});
    features.push_back(std::move(level));
  }
}

/// The squared error that broken lines leave of the features, for any choice of blocks to bend at. Running
/// sums make its cost independent of the number of blocks.
class BendErrors {
 public:
  BendErrors(const CycleBlocks& pooled, std::span<const Feature> features)
      : width_(std::ssize(features)), sums_(kSums * width_ * (pooled.size() + 1)), work_(2 * width_) {
    const Seconds start = pooled.blocks.front().time;
    const Seconds length = pooled.blocks.back().time - start;
    for (Index b = 0; b < pooled.size(); ++b) {
      const double time = times_.emplace_back((pooled.blocks[b].time - start) / length);
      for (Index f = 0; f < width_; ++f) {
        // Keeps the equations solvable where a feature is unheard.
        constexpr double kLeastWeight = 1e-9;
        const double weight = features[f].weights[b] + kLeastWeight;
        const double value = features[f].values[b];
        const std::array<double, kSums> terms{weight, weight * time, weight * time * time, weight * value,
                                              weight * value * time};
        for (Index sum = 0; sum < kSums; ++sum) {
          sums_[(kSums * (b + 1) + sum) * width_ + f] = sums_[(kSums * b + sum) * width_ + f] + terms.at(sum);
        }
        total_ += weight * square(value);
      }
    }
  }

  /// `bends` rise. It eliminates from the left, and adds up what each point explains.
  double errorOf(std::span<const Index> bends) {
    for (Index f = 0; f < width_; ++f) {
      work_[f] = rowOf(bends.front())[f];
      work_[width_ + f] = rowOf(bends.front())[3 * width_ + f];
    }
    double explained = 0;
    for (std::size_t i = 1; i < bends.size(); ++i) {
      explained += vectorised<eliminate>(rowOf(bends[i - 1]), rowOf(bends[i]),
                                         {times_[bends[i - 1]], times_[bends[i]]}, width_, work_.data());
    }
    const double* const from = rowOf(bends.back());
    const double* const to = rowOf(std::ssize(times_));
    for (Index f = 0; f < width_; ++f) {
      explained += square(work_[width_ + f] + to[3 * width_ + f] - from[3 * width_ + f]) /
                   (work_[f] + to[f] - from[f]);
    }
    return total_ - explained;
  }

 private:
  static constexpr Index kSums = 5;

  const double* rowOf(Index block) const { return &sums_[kSums * block * width_]; }

  /// `work` holds each feature's diagonal and then its right side: at the segment's start, and afterwards at
  /// its end.
  WAVEMATCH_WIDE static double eliminate(const double* from, const double* to, TimeRange times, Index width,
                                         double* work) {
    const double pace = 1 / times.length();
    double explained = 0;
#pragma omp simd reduction(+ : explained)
    for (Index f = 0; f < width; ++f) {
      const double weight = to[f] - from[f];
      const double moment = to[width + f] - from[width + f];
      const double value = to[3 * width + f] - from[3 * width + f];
      const double rising = (moment - times.start * weight) * pace;
      const double risingSquared =
          (to[2 * width + f] - from[2 * width + f] - times.start * (2 * moment - times.start * weight)) *
          pace * pace;
      const double risingValue = (to[4 * width + f] - from[4 * width + f] - times.start * value) * pace;
      const double inverse = 1 / (work[f] + weight - 2 * rising + risingSquared);
      const double right = work[width + f] + value - risingValue;
      const double beside = rising - risingSquared;
      explained += right * right * inverse;
      work[f] = risingSquared - beside * beside * inverse;
      work[width + f] = risingValue - beside * right * inverse;
    }
    return explained;
  }

  Index width_;
  std::vector<double> times_;
  std::vector<double> sums_;
  std::vector<double> work_;
  double total_ = 0;
};

/// Adds bends one by one, and lets the others give way after each.
class BendSearch {
 public:
  BendSearch(BendErrors errors, std::vector<Index> fixed, Index first, Index last)
      : errors_(std::move(errors)), fixed_(fixed), bends_(std::move(fixed)), first_(first), last_(last) {}

  const std::vector<Index>& bends() const { return bends_; }
  double error() const { return error_; }

  void addBend() {
    const std::vector<Index> before = bends_;
    error_ = std::numeric_limits<double>::infinity();
    for (Index step = first_; step < last_ + kStrideOfSearch; step += kStrideOfSearch) {
      if (const Index block = std::min(step, last_); !std::ranges::binary_search(before, block)) {
        std::vector<Index> trial = before;
        trial.insert(std::ranges::upper_bound(trial, block), block);
        takeIfBetter(trial);
      }
    }
    for (bool moved = true; moved;) {
      throwIfCancelled();
      moved = false;
      for (Index i = 0; i < std::ssize(bends_); ++i) {
        moved = moveBend(i) || moved;
      }
    }
  }

 private:
  bool takeIfBetter(const std::vector<Index>& trial) {
    const double error = errors_.errorOf(trial);
    if (!(error < error_)) {
      return false;
    }
    error_ = error;
    bends_ = trial;
    return true;
  }

  bool moveBend(Index index) {
    if (std::ranges::binary_search(fixed_, bends_[index])) {
      return false;
    }
    const Index low = std::max(first_, index > 0 ? bends_[index - 1] + 1 : 0);
    const Index high = std::min(last_, index + 1 < std::ssize(bends_) ? bends_[index + 1] - 1 : last_);
    bool moved = false;
    for (const Index step : {-9, 9, -3, 3, -1, 1}) {
      std::vector<Index> trial = bends_;
      trial[index] = std::clamp(trial[index] + step, low, high);
      moved = (trial != bends_ && takeIfBetter(trial)) || moved;
    }
    return moved;
  }

  BendErrors errors_;
  std::vector<Index> fixed_;
  std::vector<Index> bends_;
  Index first_;
  Index last_;
  double error_ = 0;
};

}  // namespace

std::vector<Seconds> bestTimesOf(std::span<const CycleBlocks> channels, Aim aim, const TimesBudget& budget) {
  const CycleBlocks& lead = channels.front();
  const auto blockFrom = [&](Seconds time) {
    return std::ranges::lower_bound(lead.blocks, time, {}, &CycleBlock::time) - lead.blocks.begin();
  };
  const Index first = blockFrom(budget.range.start);
  const Index last = blockFrom(budget.range.end) - 1;
  if (first >= last) {
    return budget.fixed;
  }
  std::vector<Feature> features;
  for (const CycleBlocks& pooled : channels) {
    addBandFeatures(pooled, (aim == Aim::Sound ? 1 : kWeightOfBandsForWaveform) / std::ssize(channels),
                    features);
    addHarmonicFeatures(pooled, kWeightOfWaveform / std::ssize(channels), features);
  }
  std::vector<Index> fixed(budget.fixed.size());
  std::ranges::transform(budget.fixed, fixed.begin(),
                         [&](Seconds time) { return std::min(blockFrom(time), lead.size() - 1); });
  fixed.erase(std::ranges::unique(fixed).begin(), fixed.end());

  BendErrors errors(lead, features);
  std::vector<Index> best = fixed;
  double bestError = errors.errorOf(fixed.empty() ? std::vector{first} : fixed);
  BendSearch search(std::move(errors), fixed, first, last);
  for (Index count = 1, spent = 0; count <= budget.points && count <= spent + 3; ++count) {
    search.addBend();
    // One point may help only together with the next.
    const Index added = count - std::max<Index>(spent, fixed.empty() ? 1 : 0);
    if (added > 0 &&
        bestError - search.error() > added * (budget.leastGain + kLeastShareOfError * search.error())) {
      best = search.bends();
      bestError = search.error();
      spent = count;
    }
  }
  std::vector<Seconds> times = budget.fixed;
  for (const Index block : best) {
    if (const Seconds time = lead.blocks[block].time; !std::ranges::binary_search(fixed, block)) {
      times.insert(std::ranges::upper_bound(times, time), time);
    }
  }
  return times;
}

}  // namespace wavematch
