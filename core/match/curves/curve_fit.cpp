#include "core/match/curves/curve_fit.h"

#include <tuple>

#include "core/match/curves/curve_refiner.h"
#include "core/match/curves/line_merger.h"

namespace wavematch {
namespace {

constexpr double kEndless = 1e300;

/// The best tent over the targets from `begin` to `end`, with its feet at `gap`. A foot at infinity
/// makes that side level.
Suggestion bestTent(const CurveTargets& targets, std::span<const double> residuals, Index begin, Index end,
                    TimeRange gap) {
  const auto rising = [&](Index i) { return gap.start == -kEndless ? 1 : targets.times[i] - gap.start; };
  const auto falling = [&](Index i) { return gap.end == kEndless ? 1 : gap.end - targets.times[i]; };
  double rightProduct = 0;
  double rightNorm = 0;
  std::vector<std::pair<double, double>> right(end - begin);
  for (Index i = end - 1; i >= begin; --i) {
    right[i - begin] = {rightProduct, rightNorm};
    rightProduct += targets.weights[i] * falling(i) * residuals[i];
    rightNorm += targets.weights[i] * square(falling(i));
  }
  const TimeRange allowed{std::max(gap.start + targets.leastGap(), targets.range.start),
                          std::min(gap.end - targets.leastGap(), targets.range.end)};
  Suggestion best;
  double leftProduct = 0;
  double leftNorm = 0;
  for (Index i = begin; i < end; ++i) {
    leftProduct += targets.weights[i] * rising(i) * residuals[i];
    leftNorm += targets.weights[i] * square(rising(i));
    const double product = leftProduct * falling(i) + right[i - begin].first * rising(i);
    const double norm = leftNorm * square(falling(i)) + right[i - begin].second * square(rising(i));
    if (square(product) > best.gain * norm && norm > 0 && allowed.contains(targets.times[i])) {
      const double height = product / norm * rising(i) * falling(i);
      best = {{targets.times[i], std::max(targets.lowest, targets.values[i] - residuals[i] + height)},
              square(product) / norm};
    }
  }
  return best;
}

/// Removes the cheapest points, a few at a time, until the curve keeps to its budget.
Curve pruned(Curve curve, const CurveTargets& targets, const CurveBudget& budget) {
  while (true) {
    const Index before = curve.size();
    removeCheapest({&curve, 1}, {removalCosts(curve, targets)},
                   std::min(before - budget.points, 1 + before / 6), budget.leastGain);
    if (curve.size() == before) {
      return curve;
    }
    curve = refinedCurve(curve, targets, 3);
  }
}

Curve grown(const Curve& curve, const CurveTargets& targets, Index count, double leastGain) {
  std::vector<Point> added;
  for (const Suggestion& suggestion : suggestedPoints(curve, targets)) {
    if (std::ssize(added) < count && suggestion.gain > leastGain) {
      added.push_back(suggestion.point);
    }
  }
  return added.empty() ? curve : refinedCurve(withPointsAdded(curve, added, targets), targets, 3);
}

/// The error, with each point charged what it must earn.
double costOf(const Curve& curve, const CurveTargets& targets, const CurveBudget& budget) {
  return targets.errorOf(curve) + budget.leastGain * curve.size();
}

/// A smooth curve changes when a point is added, so targets that a few points give exactly are met
/// worse by more. This tries each small number of points, thinned from above and guessed afresh.
Curve searched(Curve best, const CurveTargets& targets, const CurveBudget& budget) {
  constexpr Index kMostSearched = 16;
  constexpr int kSteps = 60;
  double bestCost = costOf(best, targets, budget);
  CurveBudget smaller = budget;
  Curve last = Curve(best.copyOfPoints(), CurveShape::Smooth);
  const Index locked = std::ssize(budget.locked);
  for (smaller.points = std::min(budget.points, locked + kMostSearched); smaller.points > locked + 2;
       --smaller.points) {
    const auto guess = [&](Index extra) {
      const std::vector<Point> points = pointsByMerging(targets, smaller.points - locked + extra);
      return refinedCurve(withPointsAdded(Curve(budget.locked, CurveShape::Smooth), points, targets), targets,
                          kSteps);
    };
    const auto thinned = [&](const Curve& curve) {
      return refinedCurve(pruned(curve, targets, smaller), targets, kSteps);
    };
    const std::array tried{thinned(last), guess(0), thinned(guess(1)), thinned(guess(3))};
    last = std::ranges::min(tried, {}, [&](const Curve& curve) { return targets.errorOf(curve); });
    last = refinedCurve(withPointsTraded(last, targets, smaller, 3), targets, kSteps);
    if (const double cost = costOf(last, targets, budget); cost < bestCost) {
      best = last;
      bestCost = cost;
    }
  }
  return best;
}

}  // namespace

std::vector<double> removalCosts(const Curve& curve, const CurveTargets& targets) {
  const Index size = curve.size();
  // Piece i ends at point i, and its targets begin at `starts[i]`.
  std::vector<Index> starts(size + 2, targets.size());
  std::vector<double> errors(size + 1);
  starts[0] = 0;
  for (Index i = 0; i <= size; ++i) {
    if (i < size) {
      starts[i + 1] =
          std::lower_bound(targets.times.begin() + starts[i], targets.times.end(), curve[i].time) -
          targets.times.begin();
    }
    errors[i] = errorOfPiece(targets, pieceBefore(curve.points(), curve.shape(), i, targets.outerSlope),
                             starts[i], starts[i + 1]);
  }
  const Index reach = curve.shape() == CurveShape::Smooth ? 2 : 1;
  std::vector<double> costs(size, std::numeric_limits<double>::infinity());
  std::vector<Point> near;
  for (Index i = 0; i < size && size > 1; ++i) {
    if (curve[i].locked) {
      continue;
    }
    const Index first = std::max<Index>(0, i - reach - 1);
    near.assign(curve.points().begin() + first, curve.points().begin() + std::min(size, i + reach + 2));
    near.erase(near.begin() + (i - first));
    costs[i] = 0;
    for (Index piece = std::max<Index>(0, i - reach + 1); piece <= std::min(size, i + reach); ++piece) {
      // The two pieces beside the point become one.
      if (piece != i + 1) {
        const CurvePiece without =
            pieceBefore(near, curve.shape(), piece - first - (piece > i ? 1 : 0), targets.outerSlope);
        costs[i] += errorOfPiece(targets, without, starts[piece], starts[piece + (piece == i ? 2 : 1)]);
      }
      costs[i] -= errors[piece];
    }
  }
  return costs;
}

void removeCheapest(std::span<Curve> curves, const std::vector<std::vector<double>>& costs, Index count,
                    double leastGain) {
  std::vector<std::tuple<double, std::size_t, std::size_t>> order;
  std::vector<std::vector<int>> fates;  // From index 1: positive to go, negative beside one that goes.
  for (std::size_t curve = 0; curve < curves.size(); ++curve) {
    fates.emplace_back(costs[curve].size() + 2);
    for (std::size_t i = 0; i < costs[curve].size(); ++i) {
      if (std::isfinite(costs[curve][i])) {
        order.emplace_back(costs[curve][i], curve, i);
      }
    }
  }
  std::ranges::sort(order);
  for (const auto& [cost, curve, i] : order) {
    if (std::vector<int>& fate = fates[curve]; fate[i + 1] == 0 && (count > 0 || cost <= leastGain)) {
      fate[i] = fate[i + 2] = -1;
      fate[i + 1] = 1;
      --count;
    }
  }
  for (std::size_t curve = 0; curve < curves.size(); ++curve) {
    std::vector<Point> kept;
    for (Index i = 0; i < curves[curve].size(); ++i) {
      if (fates[curve][i + 1] <= 0) {
        kept.push_back(curves[curve][i]);
      }
    }
    curves[curve] = Curve(std::move(kept), curves[curve].shape());
  }
}

Curve sketchedCurve(const CurveTargets& targets, Index points) {
  const std::vector<Point> guess = pointsByMerging(targets, points);
  if (guess.size() < 3) {
    return refinedCurve(Curve(guess), targets, 2);
  }
  const std::array curves{refinedCurve(Curve(guess, CurveShape::Linear), targets, 2),
                          refinedCurve(Curve(guess, CurveShape::Smooth), targets, 2)};
  return std::ranges::min(curves, {}, [&](const Curve& curve) { return targets.errorOf(curve); });
}

std::vector<Suggestion> suggestedPoints(const Curve& curve, const CurveTargets& targets) {
  std::vector<double> residuals = curve.sampled(targets.times, targets.outerSlope);
  std::ranges::transform(targets.values, residuals, residuals.begin(), std::minus());
  std::vector<Suggestion> suggestions;
  curve.forEachPiece(targets.times, targets.outerSlope, [&](const CurvePiece&, Index begin, Index end) {
    const Index next = curve.countUpTo(targets.times[begin]);
    const TimeRange gap{next > 0 ? curve[next - 1].time : -kEndless,
                        next < curve.size() ? curve[next].time : kEndless};
    if (Suggestion best = bestTent(targets, residuals, begin, end, gap); best.gain > 0) {
      // A tent knows nothing of slopes. A point takes away about half of its gap's error.
      best.gain = targets.slopes.empty() ? best.gain : targets.errorOf(curve, gap) / 2;
      suggestions.push_back(best);
    }
  });
  std::ranges::stable_sort(suggestions, std::greater(), &Suggestion::gain);
  return suggestions;
}

Curve withPointsAdded(const Curve& curve, std::span<const Point> added, const CurveTargets& targets) {
  const auto inOrder = [&](const Point& first, const Point& second) {
    return second.time - first.time >= targets.leastGap() / 2 &&
           (targets.outerSlope == 0 || second.value > first.value);
  };
  std::vector<Point> points = curve.copyOfPoints();
  for (const Point& point : added) {
    const auto next = std::ranges::upper_bound(points, point.time, {}, &Point::time);
    if ((next == points.begin() || inOrder(*(next - 1), point)) &&
        (next == points.end() || inOrder(point, *next))) {
      points.insert(next, point);
    }
  }
  return Curve(std::move(points), curve.shape());
}

Curve withPointsTraded(Curve curve, const CurveTargets& targets, const CurveBudget& budget, int rounds) {
  double cost = costOf(curve, targets, budget);
  Index batch = 1 + curve.size() / 5;
  for (int round = 0; round < rounds && batch > 0; ++round) {
    const Index spare = std::max<Index>(0, budget.points - curve.size());
    Curve trial = pruned(grown(curve, targets, spare + batch, budget.leastGain), targets, budget);
    const double trialCost = costOf(trial, targets, budget);
    batch = trialCost < 0.99 * cost ? batch : batch / 2;
    if (trialCost < cost) {
      curve = std::move(trial);
      cost = trialCost;
    }
  }
  return curve;
}

Curve fitCurve(const CurveTargets& targets, const CurveBudget& budget) {
  const Index free = budget.points - std::ssize(budget.locked);
  const std::vector<Point> guess = pointsByMerging(targets, free > 0 ? free + 1 + free / 3 : 0);
  std::optional<Curve> best;
  for (const CurveShape shape : {CurveShape::Linear, CurveShape::Smooth, CurveShape::Exponential}) {
    if (budget.shape ? budget.shape == shape : shape != CurveShape::Exponential || budget.mayDecay) {
      const Curve curve =
          pruned(refinedCurve(withPointsAdded(Curve(budget.locked, shape), guess, targets), targets, 5),
                 targets, budget);
      if (!best || costOf(curve, targets, budget) < costOf(*best, targets, budget)) {
        best = curve;
      }
    }
  }
  const Curve curve = refinedCurve(withPointsTraded(best.value_or(Curve()), targets, budget, budget.trades),
                                   targets, 2 + budget.trades);
  return budget.shape.value_or(CurveShape::Smooth) == CurveShape::Smooth &&
                 targets.errorOf(curve) > budget.searchAbove
             ? searched(curve, targets, budget)
             : curve;
}

}  // namespace wavematch
