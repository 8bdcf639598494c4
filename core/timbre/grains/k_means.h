#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/dsp/progress.h"
#include "core/timbre/principal_axes.h"

namespace wavematch {

struct Clustering {
  std::vector<Index> labels;  ///< Clusters are numbered in the order of their first points.
  Rows centres;
  double sumOfSquares = 0;
};

/// Lloyd's algorithm from k-means++ seeds (Arthur and Vassilvitskii 2007): the best of `restarts`. There are
/// no more clusters than distinct points. The same input always gives the same result.
Clustering kMeans(const Rows& points, Index clusters, std::uint32_t seed, Index restarts, Progress& progress);

/// From −1 to 1; 0 for a point that is alone in its cluster.
double silhouetteAt(const Rows& points, std::span<const Index> labels, Index point);
/// The mean, over an even sample if the points are many. One cluster has none.
std::optional<double> meanSilhouette(const Rows& points, std::span<const Index> labels);

double squaredDistance(const Row& a, const Row& b);

}  // namespace wavematch
