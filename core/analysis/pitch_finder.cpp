#include "core/analysis/pitch_finder.h"

#include "core/analysis/period_finder.h"

namespace wavematch {

std::optional<Hertz> findRoughPitch(const Signal& signal) {
  return findPeriod(signal);
}

}  // namespace wavematch
