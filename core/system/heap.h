#pragma once

/// Most of a short run's system time goes on faulting pages in. These let it do with fewer faults.
namespace wavematch::cli {

/// Buffers of a note's size come and go; by default each would be mapped afresh.
void keepFreedMemory();

/// For a thread that is about to take tens of megabytes.
void useHugePagesInThisThread();

}  // namespace wavematch::cli
