#pragma once

#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

using Row = std::vector<double>;
using Rows = std::vector<Row>;

/// The eigenvectors of AᵀA, for rows of one length. No mean is subtracted.
struct PrincipalAxes {
  Rows axes;         ///< Of unit length, the strongest first. Each opens with a positive value.
  Row energies;      ///< Their eigenvalues.
  double total = 0;  ///< The sum of all squared entries.
};

/// At most `count`.
PrincipalAxes principalAxes(const Rows& rows, Index count);

/// The row's weight on each axis.
Row weightsOn(const Rows& axes, const Row& row);
/// The sum of the first `count` axes under their weights.
Row weightedSum(const Rows& axes, const Row& weights, Index count);

}  // namespace wavematch
