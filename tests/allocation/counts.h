#pragma once

#include <atomic>

namespace wavematch::test {

/// This program replaces the allocation functions and the locking of a mutex, and counts their calls.
inline std::atomic<int> heapCalls = 0;
inline std::atomic<int> lockCalls = 0;

}  // namespace wavematch::test
