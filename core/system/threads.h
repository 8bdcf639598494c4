#pragma once

#include <thread>

namespace wavematch {

/// Lets a new thread begin at once on another core, and at no higher a priority than its maker's.
void placeHelper(std::jthread& thread);

/// Lets a window or a host go before this thread and its helpers, for good. `niceness` is as on Linux.
void lowerThreadPriority(int niceness);

}  // namespace wavematch
