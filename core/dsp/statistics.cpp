#include "core/dsp/statistics.h"

#include <algorithm>
#include <numeric>

namespace wavematch {

double weightedMedian(std::vector<Weighted> items) {
  const auto weightOf = [](auto begin, auto end) {
    return std::accumulate(begin, end, 0.0, [](double sum, Weighted item) { return sum + item.weight; });
  };
  auto begin = items.begin();
  auto end = items.end();
  double wanted = weightOf(begin, end) / 2;
  while (end - begin > 1) {
    const auto middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end, [](Weighted a, Weighted b) { return a.value < b.value; });
    const double below = weightOf(begin, middle);
    if (below >= wanted) {
      end = middle;
    } else {
      wanted -= below;
      begin = middle;
    }
  }
  return items.empty() ? 0 : begin->value;
}

double median(std::vector<double> values) {
  if (values.empty()) {
    return 0;
  }
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

}  // namespace wavematch
