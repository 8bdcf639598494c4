#include "core/dsp/infrasound.h"

#include <numeric>

#include "core/dsp/high_pass.h"

namespace wavematch {

Signal withoutInfrasound(Signal signal) {
  constexpr TransitionBand kBand{kLowestAudible - 5, kLowestAudible + 5};
  if (signal.samples.empty()) {
    return signal;
  }
  // An offset would be a step at each end, and ring there.
  const auto mean =
      static_cast<float>(std::reduce(signal.samples.begin(), signal.samples.end(), 0.0) / signal.frames());
  for (float& sample : signal.samples) {
    sample -= mean;
  }
  return highPassed(std::move(signal), kBand);
}

}  // namespace wavematch
