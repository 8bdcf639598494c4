#include "core/timbre/grains/k_means.h"

#include <array>
#include <limits>
#include <numeric>
#include <random>
#include <utility>

#include "core/dsp/parallel.h"
#include "core/dsp/wide.h"

namespace wavematch {
namespace {

constexpr int kMostRounds = 300;
constexpr double kSettled = 1e-5;  // A round that lowers the sum of squares by less is the last.
constexpr Index kSilhouettePairs = 6'000'000;

/// The points by dimension and less their mean, so that all are measured against a centre at once.
struct Columns {
  explicit Columns(const Rows& points)
      : count(std::ssize(points)),
        mean(points.front().size()),
        values(mean.size(), std::vector<float>(count)) {
    for (std::size_t d = 0; d < mean.size(); ++d) {
      mean[d] = std::transform_reduce(points.begin(), points.end(), 0.0, std::plus(),
                                      [d](const Row& point) { return point[d]; }) /
                count;
      std::ranges::transform(points, values[d].begin(),
                             [&](const Row& point) { return static_cast<float>(point[d] - mean[d]); });
    }
  }

  Index count;
  Row mean;
  std::vector<std::vector<float>> values;
};

/// Each point's nearest centre so far.
struct Nearest {
  explicit Nearest(Index count) : distances(count, std::numeric_limits<float>::infinity()), labels(count) {}

  std::vector<float> distances;  ///< Squared.
  std::vector<std::int32_t> labels;
};

/// Offers the centres from `firstLabel` on, to a block of points at a time, which stays in the cache.
WAVEMATCH_WIDE void offerCentres(const Columns& points, const Rows& centres, std::int32_t firstLabel,
                                 Nearest& nearest) {
  constexpr Index kPoints = 256;
  for (Index first = 0; first < points.count; first += kPoints) {
    const Index count = std::min(kPoints, points.count - first);
    for (std::int32_t label = firstLabel; label < std::ssize(centres); ++label) {
      std::array<float, kPoints> sums{};
      for (std::size_t d = 0; d < points.mean.size(); ++d) {
        const float* values = &points.values[d][first];
        const auto centre = static_cast<float>(centres[label][d] - points.mean[d]);
#pragma omp simd
        for (Index i = 0; i < count; ++i) {
          sums[i] += (values[i] - centre) * (values[i] - centre);
        }
      }
      float* distances = &nearest.distances[first];
      std::int32_t* labels = &nearest.labels[first];
#pragma omp simd
      for (Index i = 0; i < count; ++i) {
        labels[i] = sums[i] < distances[i] ? label : labels[i];
        distances[i] = sums[i] < distances[i] ? sums[i] : distances[i];
      }
    }
  }
}

Rows seededCentres(const Rows& points, const Columns& columns, Index clusters, std::mt19937& random) {
  Rows centres{points[random() % points.size()]};
  Nearest nearest(columns.count);
  Row sums(points.size());
  while (std::ssize(centres) < clusters) {
    vectorised<offerCentres>(columns, centres, static_cast<std::int32_t>(centres.size()) - 1, nearest);
    std::inclusive_scan(nearest.distances.begin(), nearest.distances.end(), sums.begin(), std::plus(), 0.0);
    if (sums.back() == 0) {
      break;
    }
    centres.push_back(
        points[std::ranges::upper_bound(sums, sums.back() * (static_cast<double>(random()) / 4294967296.0)) -
               sums.begin()]);
  }
  return centres;
}

/// An empty cluster takes the point that is worst served.
void moveToMeans(const Rows& points, Nearest& nearest, Rows& centres) {
  Rows sums(centres.size(), Row(points.front().size()));
  std::vector<Index> counts(centres.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    Row& sum = sums[nearest.labels[i]];
    std::ranges::transform(sum, points[i], sum.begin(), std::plus());
    ++counts[nearest.labels[i]];
  }
  for (std::size_t c = 0; c < centres.size(); ++c) {
    if (counts[c] > 0) {
      std::ranges::transform(sums[c], centres[c].begin(), [&](double sum) { return sum / counts[c]; });
    } else {
      const auto worst = std::ranges::max_element(nearest.distances);
      centres[c] = points[worst - nearest.distances.begin()];
      *worst = 0;
    }
  }
}

Clustering lloyd(const Rows& points, const Columns& columns, Rows centres, const Progress& progress) {
  Clustering result{{}, std::move(centres), std::numeric_limits<double>::infinity()};
  for (int round = 1;; ++round) {
    progress.check();
    Nearest nearest(columns.count);
    vectorised<offerCentres>(columns, result.centres, 0, nearest);
    const double before = std::exchange(
        result.sumOfSquares, std::accumulate(nearest.distances.begin(), nearest.distances.end(), 0.0));
    if (round == kMostRounds || result.sumOfSquares >= (1 - kSettled) * before) {
      result.labels.assign(nearest.labels.begin(), nearest.labels.end());
      return result;
    }
    moveToMeans(points, nearest, result.centres);
  }
}

Clustering inOrderOfAppearance(Clustering found) {
  std::vector<Index> numbers(found.centres.size(), -1);
  Rows centres;
  for (Index& label : found.labels) {
    if (numbers[label] < 0) {
      numbers[label] = std::ssize(centres);
      centres.push_back(found.centres[label]);
    }
    label = numbers[label];
  }
  found.centres = std::move(centres);
  return found;
}

}  // namespace

double squaredDistance(const Row& a, const Row& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0, std::plus(),
                               [](double x, double y) { return square(x - y); });
}

Clustering kMeans(const Rows& points, Index clusters, std::uint32_t seed, Index restarts,
                  Progress& progress) {
  const Columns columns(points);
  std::vector<Clustering> tries(restarts);
  std::atomic<Index> done = 0;
  forEachInParallel(restarts, [&](Index i) {
    std::mt19937 random(seed + 7919 * i);
    tries[i] = lloyd(points, columns, seededCentres(points, columns, clusters, random), progress);
    progress.report(static_cast<double>(++done) / restarts);
  });
  return inOrderOfAppearance(std::move(*std::ranges::min_element(tries, {}, &Clustering::sumOfSquares)));
}

double silhouetteAt(const Rows& points, std::span<const Index> labels, Index point) {
  Row sums(std::ranges::max(labels) + 1);
  Row counts(sums.size());
  for (Index i = 0; i < std::ssize(points); ++i) {
    sums[labels[i]] += std::sqrt(squaredDistance(points[i], points[point]));
    counts[labels[i]] += i == point ? 0 : 1;
  }
  double outside = std::numeric_limits<double>::infinity();
  for (Index c = 0; c < std::ssize(sums); ++c) {
    outside = c == labels[point] || counts[c] == 0 ? outside : std::min(outside, sums[c] / counts[c]);
  }
  const double inside = sums[labels[point]] / std::max(1.0, counts[labels[point]]);
  return counts[labels[point]] == 0 || inside == outside ? 0 : (outside - inside) / std::max(inside, outside);
}

std::optional<double> meanSilhouette(const Rows& points, std::span<const Index> labels) {
  if (std::ranges::max(labels) == 0) {
    return std::nullopt;
  }
  Row scores(std::min(std::ssize(points), std::max<Index>(300, kSilhouettePairs / std::ssize(points))));
  forEachInParallel(std::ssize(scores), [&](Index i) {
    scores[i] = silhouetteAt(points, labels, i * std::ssize(points) / std::ssize(scores));
  });
  return std::reduce(scores.begin(), scores.end()) / scores.size();
}

}  // namespace wavematch
