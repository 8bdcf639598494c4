#pragma once

#include "core/analysis/recording.h"

namespace wavematch {

/// How far a steady pitch may lie beside those of the partials.
inline constexpr Cents kTuningSlack = 1;

struct CentsRange {
  Cents low = 0;
  Cents high = 0;
};

/// The steady offsets from the pitch course at which the strong low partials lie. Each is as true a pitch as
/// the course, as in a piano's stretched overtones. They come from the partials' phases, not from the
/// tracker.
CentsRange partialOffsetsOf(const Recording& recording);

}  // namespace wavematch
