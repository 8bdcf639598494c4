#pragma once

#include <vector>

namespace wavematch {

struct Weighted {
  double value = 0;
  double weight = 0;
};

/// The value with half of the weight on either side; 0 if there is none.
double weightedMedian(std::vector<Weighted> items);

/// The middle value, or the mean of the middle two; 0 if there is none.
double median(std::vector<double> values);

}  // namespace wavematch
