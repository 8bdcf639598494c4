#pragma once

#include <functional>

#include "core/dsp/units.h"

namespace wavematch {

/// Calls `work` for each index under `count`, on up to `threads` threads (0: one a core), of which the
/// caller's is one. The first exception stops what has not begun, and is thrown again here. A call within
/// another shares the threads of the outer one, and keeps to its limit.
void forEachInParallel(Index count, const std::function<void(Index)>& work, int threads = 0);

/// Runs both, at once if there is a core to spare.
void bothInParallel(const std::function<void()>& first, const std::function<void()>& second);

}  // namespace wavematch
