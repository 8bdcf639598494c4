#include "core/analysis/notes/level_breaks.h"

#include "core/model/cycle.h"

namespace wavematch {
namespace {

constexpr Seconds kLevelStep = 0.005;
constexpr Index kReachSteps = 3;  // Steps to each side: together they hold the longest period.
constexpr Decibels kLeastDip = 7;
constexpr Decibels kQuietestNote = -55;

/// Half the distance from trough to crest, which an offset does not change.
std::vector<Decibels> swingsOf(const Signal& signal, Frames step, Index reach) {
  std::vector<Extent> extents;
  for (Frames first = 0; first < signal.frames(); first += step) {
    extents.push_back(
        extentOf(std::span(signal.samples).subspan(first, std::min(step, signal.frames() - first))));
  }
  std::vector<Decibels> levels(extents.size());
  for (Index i = 0; i < std::ssize(levels); ++i) {
    Extent extent;
    for (Index j = std::max<Index>(0, i - reach);
         j < std::min(std::ssize(levels), i + std::max<Index>(1, reach)); ++j) {
      extent.include(extents[j]);
    }
    levels[i] = decibelsOfGain((extent.high - extent.low) / 2);
  }
  return levels;
}

/// The level reaches some steps each way, so the true start is the last of the quietest single ones.
Index lastQuietStep(const Signal& signal, Frames step, Index around) {
  const Index first = std::max<Index>(0, around - 3 * kReachSteps);
  const std::vector<Decibels> levels =
      swingsOf(excerpt(signal, first * step, (around + kReachSteps - first) * step), step, 0);
  const Decibels quiet = std::ranges::min(levels) + 6;
  Index last = std::ssize(levels) - 1;
  while (levels[last] > quiet) {
    --last;
  }
  return first + last;
}

/// The tops between which the level falls and rises again by the least dip.
std::vector<Index> topsOf(const std::vector<Decibels>& levels) {
  const Decibels loudest = std::ranges::max(levels);
  std::vector<Index> tops{0};
  Decibels lowest = levels.front();
  for (Index i = 1; i < std::ssize(levels); ++i) {
    lowest = std::min(lowest, levels[i]);
    const Decibels top = levels[tops.back()];
    const Decibels lower = std::min(top, levels[i]) - loudest;
    // In a faint tail, rumble alone swings by 15 dB.
    if (lower > kQuietestNote && loudest + lower - lowest > kLeastDip + 0.5 * std::max(0.0, -15 - lower)) {
      tops.push_back(i);
      lowest = levels[i];
    } else if (levels[i] > top) {
      tops.back() = i;
      lowest = levels[i];
    }
  }
  return tops;
}

/// Beating and tremolo dip to a point and rise as they fell. A rest is flat, and an attack is sudden.
bool isFreshStart(std::span<const Decibels> between) {
  const Decibels top = std::min(between.front(), between.back());
  const auto bottom = std::ranges::min_element(between);
  const auto stepsUnder = [&](Decibels level) {
    return std::ranges::count_if(between, [level](Decibels here) { return here < level; }) + 2 * kReachSteps;
  };
  const Decibels depth = top - *bottom;
  const bool rest = depth > 70 ||
                    (depth > 30 && 2 * stepsUnder(top - 30) > stepsUnder(top - 15) &&
                     stepsUnder(top - 30) > 3 * kReachSteps) ||
                    (depth > 20 && stepsUnder(*bottom + 4) * kLevelStep > 0.1 &&
                     2 * stepsUnder(*bottom + 4) > stepsUnder(top - 6));

  const auto risen = std::find_if(bottom, between.end(), [&](Decibels here) { return here >= top - 3; });
  const auto lastLow = std::find_if(std::reverse_iterator(risen), between.rend(),
                                    [&](Decibels here) { return here <= std::max(*bottom + 2, top - 25); });
  const Index rise = risen - lastLow.base() + 1;
  const bool attack = depth > 12 && rise * kLevelStep <= 0.06 &&
                      stepsUnder(top - 3) - 2 * kReachSteps > 6 * rise + 2 * kReachSteps;
  return rest || attack;
}

}  // namespace

std::vector<Stretch> stretchesOf(const Signal& signal) {
  if (peakOf(signal.samples) == 0) {
    return {};
  }
  const Frames step = std::max<Frames>(1, nearestWhole(kLevelStep * signal.sampleRate));
  const std::vector<Decibels> levels = swingsOf(signal, step, kReachSteps);
  const std::vector<Index> tops = topsOf(levels);
  const auto timeOf = [&](Index i) {
    return std::clamp(static_cast<double>(i * step) / signal.sampleRate, 0.0, signal.duration());
  };
  const auto lowestOf = [&](Index from, Index to) {
    return *std::min_element(levels.begin() + from, levels.begin() + to + 1);
  };

  std::vector<Stretch> stretches;
  std::vector<Index> starts;
  for (std::size_t i = 0; i < tops.size(); ++i) {
    const Index previous = i == 0 ? 0 : tops[i - 1];
    const Decibels floor = std::max(lowestOf(previous, tops[i]) + 3, levels[tops[i]] - 60);
    Index start = i == 0 && floor > levels[tops[i]] - 15 ? 0 : tops[i];
    while (start > previous && levels[start] > floor) {
      --start;
    }
    starts.push_back(start <= kReachSteps ? 0 : std::max(previous, lastQuietStep(signal, step, start)));
    stretches.push_back(
        {{timeOf(starts.back()), 0},
         i == 0 || isFreshStart(std::span(levels).subspan(previous, tops[i] - previous + 1))});
  }
  for (std::size_t i = 0; i < tops.size(); ++i) {
    Index end = i + 1 < tops.size() ? starts[i + 1] : std::ssize(levels);
    while (end - 1 > std::max(tops[i], starts[i]) && levels[end - 1] < levels[tops[i]] - 70) {
      --end;
    }
    stretches[i].times.end = timeOf(end);
  }
  return stretches;
}

}  // namespace wavematch
