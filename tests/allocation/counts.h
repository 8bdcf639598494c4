#pragma once

#include <atomic>
#include <ostream>

namespace wavematch::test {

/// This program replaces the C library's functions for the heap and for locks, and counts their calls. `new`
/// and `std::mutex` go through those too.
inline std::atomic<int> heapCalls = 0;
inline std::atomic<int> lockCalls = 0;
/// Both kinds, for a test beside which other threads work.
inline constinit thread_local int callsOfThread = 0;

/// The calls so far.
struct Calls {
  int heap = heapCalls;
  int locks = lockCalls;

  bool operator==(const Calls&) const = default;
  friend std::ostream& operator<<(std::ostream& out, Calls calls) {
    return out << calls.heap << " of the heap, " << calls.locks << " of locks";
  }
};

}  // namespace wavematch::test
