#include "core/match/line_merger.h"

#include <queue>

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
  int revision = 0;
};

struct Merge {
  double cost;
  Index run;  ///< It takes in the run after it.
  int revision;

  bool operator<(const Merge& other) const { return std::pair(cost, run) > std::pair(other.cost, other.run); }
};

std::vector<Run> shortRuns(const CurveTargets& targets, Index length) {
  std::vector<Run> runs;
  for (Index i = 0; i < targets.size(); ++i) {
    const Line single{targets.weights[i] + 1e-100, targets.times[i],
                      targets.values[i] - targets.outerSlope * targets.times[i]};
    if (i % length == 0) {
      runs.push_back({single, i, std::ssize(runs) - 1, std::ssize(runs) + 1});
    } else {
      runs.back().line = runs.back().line + single;
    }
  }
  runs.back().after = -1;
  return runs;
}

/// Returns the cost of each merge.
std::vector<double> mergeDownTo(std::vector<Run>& runs, Index count) {
  std::vector<double> costs;
  std::priority_queue<Merge> merges;
  const auto offer = [&](Index index) {
    if (index >= 0 && runs[index].after >= 0) {
      const Line& first = runs[index].line;
      const Line& second = runs[runs[index].after].line;
      merges.push({(first + second).error() - first.error() - second.error(), index, ++runs[index].revision});
    }
  };
  for (Index i = 0; i < std::ssize(runs); ++i) {
    offer(i);
  }
  for (Index left = std::ssize(runs); left > count && !merges.empty();) {
    const Merge merge = merges.top();
    merges.pop();
    Run& run = runs[merge.run];
    if (merge.revision == run.revision) {
      Run& taken = runs[run.after];
      run.line = run.line + taken.line;
      run.after = taken.after;
      ++run.revision;
      ++taken.revision;
      if (run.after >= 0) {
        runs[run.after].before = merge.run;
      }
      offer(merge.run);
      offer(run.before);
      costs.push_back(merge.cost);
      --left;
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
