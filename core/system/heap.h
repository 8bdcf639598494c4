#pragma once

/// Advice to the heap. A system that has no use for it ignores it.
namespace wavematch {

/// Most of a short run's system time goes on faulting pages in. Buffers of a note's size come and go, and by
/// default each would be mapped afresh.
void keepFreedMemory();

/// For a thread that is about to take tens of megabytes.
void useHugePagesInThisThread();

/// Gives the system what has been freed, which the heap would keep.
void returnFreedMemory();

}  // namespace wavematch
