#include "core/match/curves/line_merger.h"

#include <bit>

#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

/// The weighted least-squares line through a run of targets.
struct Line {
  double weight = 0;
  Seconds meanTime = 0;
  double meanValue = 0;
  double timeSpread = 0;
  double jointSpread = 0;
  double valueSpread = 0;

  double slope() const { return timeSpread > 0 ? jointSpread / timeSpread : 0; }
  double valueAt(Seconds time) const { return meanValue + slope() * (time - meanTime); }
  double error() const { return valueSpread - slope() * jointSpread; }

  Line operator+(const Line& other) const {
    const double total = weight + other.weight;
    const double share = other.weight / total;
    const Seconds later = other.meanTime - meanTime;
    const double higher = other.meanValue - meanValue;
    return {total,
            meanTime + share * later,
            meanValue + share * higher,
            timeSpread + other.timeSpread + weight * share * later * later,
            jointSpread + other.jointSpread + weight * share * later * higher,
            valueSpread + other.valueSpread + weight * share * higher * higher};
  }
};

struct Run {
  Line line;
  Index firstTarget = 0;
  Index before = -1;
  Index after = -1;
  double cost = 0;  ///< Of taking in the run after it.
};

/// An offer of a run to take in the one after it: the high bits of the cost, which order as the cost does,
/// and then the run's index. Single numbers compare without branches.
using Merge = std::uint64_t;
constexpr Merge kRunBits = (Merge{1} << 26) - 1;
constexpr Merge kNoMerge = ~Merge{0};

std::vector<Run> shortRuns(const CurveTargets& targets, Index length) {
  std::vector<Run> runs;
  runs.reserve(targets.size() / length + 1);
  const auto single = [&](Index i) {
    return Line{targets.weights[i] + 1e-100, targets.times[i],
                targets.values[i] - targets.outerSlope * targets.times[i]};
  };
  for (Index first = 0, number = 0; first < targets.size(); first += length, ++number) {
    Line line = single(first);
    for (Index i = first + 1; i < std::min(first + length, targets.size()); ++i) {
      line = line + single(i);
    }
    runs.push_back({line, first, number - 1, number + 1});
  }
  runs.back().after = -1;
  return runs;
}

/// Returns the cost of each merge.
std::vector<double> mergeDownTo(std::vector<Run>& runs, Index count) {
  // A tournament: each node holds the cheapest offer under it, and the leaves are the runs.
  const Index leaves = std::ssize(runs);
  std::vector<Merge> cheapest(2 * leaves, kNoMerge);
  const auto offerOf = [&](Index index) {
    Run& run = runs[index];
    if (run.after < 0) {
      return kNoMerge;
    }
    const Line& next = runs[run.after].line;
    run.cost = (run.line + next).error() - run.line.error() - next.error();
    return (std::bit_cast<Merge>(run.cost > 0 ? run.cost : 0.0) & ~kRunBits) | static_cast<Merge>(index);
  };
  const auto enter = [&](Index index, Merge offer) {
    for (Index node = leaves + index; node > 0; node /= 2) {
      cheapest[node] = offer;
      offer = std::min(offer, cheapest[node ^ 1]);
    }
  };
  for (Index i = 0; i < leaves; ++i) {
    cheapest[leaves + i] = offerOf(i);
  }
  for (Index node = leaves - 1; node > 0; --node) {
    cheapest[node] = std::min(cheapest[2 * node], cheapest[2 * node + 1]);
  }
  std::vector<double> costs;
  for (Index left = leaves; left > count && cheapest[1] != kNoMerge; --left) {
    const auto index = static_cast<Index>(cheapest[1] & kRunBits);
    Run& run = runs[index];
    const Index taken = run.after;
    costs.push_back(run.cost);
    run.line = run.line + runs[taken].line;
    run.after = runs[taken].after;
    if (run.after >= 0) {
      runs[run.after].before = index;
    }
    enter(taken, kNoMerge);
    enter(index, offerOf(index));
    if (run.before >= 0) {
      enter(run.before, offerOf(run.before));
    }
  }
  return costs;
}

}  // namespace

std::vector<double> gainsOfPoints(const CurveTargets& targets) {
  if (targets.size() == 0) {
    return {};
  }
  std::vector<Run> runs = shortRuns(targets, 2);
  std::vector<double> gains = mergeDownTo(runs, 1);
  gains.push_back(runs.front().line.valueSpread - runs.front().line.error());
  // A cheap merge that only a dear one made possible shares the cost with it.
  std::vector<Weighted> pools;
  for (const double gain : gains) {
    pools.push_back({gain, 1});
    while (pools.size() > 1 && pools[pools.size() - 2].value > pools.back().value) {
      const Weighted last = pools.back();
      pools.pop_back();
      pools.back().weight += last.weight;
      pools.back().value += (last.value - pools.back().value) * last.weight / pools.back().weight;
    }
  }
  gains.clear();
  for (const Weighted pool : pools) {
    gains.insert(gains.end(), static_cast<std::size_t>(pool.weight), pool.value);
  }
  return gains;
}

std::vector<Point> pointsByMerging(const CurveTargets& targets, Index count) {
  if (targets.size() == 0 || count < 1) {
    return {};
  }
  std::vector<Run> runs = shortRuns(
      targets, std::clamp<Index>(targets.size() / (3 * count), 1, targets.size() > 24 * count ? 3 : 2));
  mergeDownTo(runs, std::max<Index>(1, count - 1));

  std::vector<Point> points;
  const auto add = [&](Seconds time, double detrended) {
    const double value = std::max(targets.lowest, detrended + targets.outerSlope * time);
    if (points.empty() ||
        (time > points.back().time && (targets.outerSlope == 0 || value > points.back().value))) {
      points.push_back({time, value});
    }
  };
  add(targets.times.front(),
      count == 1 ? runs.front().line.meanValue : runs.front().line.valueAt(targets.times.front()));
  const Run* run = runs.data();
  for (; run->after >= 0; run = &runs[run->after]) {
    const Run& next = runs[run->after];
    const Seconds time = (targets.times[next.firstTarget - 1] + targets.times[next.firstTarget]) / 2;
    const double share = next.line.weight / (run->line.weight + next.line.weight);
    add(time, std::lerp(run->line.valueAt(time), next.line.valueAt(time), share));
  }
  if (count > 1) {
    add(targets.times.back(), run->line.valueAt(targets.times.back()));
  }
  return points;
}

Index pointsWorth(const CurveTargets& targets, double leastGain) {
  constexpr Index kEndPoints = 2;
  const std::vector<double> gains = gainsOfPoints(targets);
  return kEndPoints + (gains.end() - std::ranges::upper_bound(gains, leastGain));
}

}  // namespace wavematch
