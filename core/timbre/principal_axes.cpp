#include "core/timbre/principal_axes.h"

#include <Eigen/Eigenvalues>
#include <numeric>

namespace wavematch {

PrincipalAxes principalAxes(const Rows& rows, Index count) {
  const Index size = rows.empty() ? 0 : std::ssize(rows.front());
  if (size == 0) {
    return {};
  }
  Eigen::MatrixXd products = Eigen::MatrixXd::Zero(size, size);
  for (const Row& row : rows) {
    for (Index i = 0; i < size; ++i) {
      products.col(i) += row[i] * Eigen::VectorXd::Map(row.data(), size);
    }
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(products);
  PrincipalAxes result{{}, {}, products.trace()};
  for (Index i = size - 1; i >= std::max<Index>(0, size - count); --i) {
    Row axis(size);
    Eigen::VectorXd::Map(axis.data(), size) = solver.eigenvectors().col(i);
    const double least = 0.1 * solver.eigenvectors().col(i).cwiseAbs().maxCoeff();
    if (*std::ranges::find_if(axis, [least](double value) { return std::abs(value) > least; }) < 0) {
      std::ranges::transform(axis, axis.begin(), std::negate());
    }
    result.axes.push_back(std::move(axis));
    result.energies.push_back(std::max(0.0, solver.eigenvalues()[i]));
  }
  return result;
}

Row weightsOn(const Rows& axes, const Row& row) {
  Row weights(axes.size());
  std::ranges::transform(axes, weights.begin(), [&](const Row& axis) {
    return std::inner_product(axis.begin(), axis.end(), row.begin(), 0.0);
  });
  return weights;
}

Row weightedSum(const Rows& axes, const Row& weights, Index count) {
  Row sum(axes.front().size());
  for (Index i = 0; i < std::min({count, std::ssize(axes), std::ssize(weights)}); ++i) {
    std::ranges::transform(axes[i], sum, sum.begin(),
                           [&](double value, double before) { return before + weights[i] * value; });
  }
  return sum;
}

}  // namespace wavematch
