#include "core/system/heap.h"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace wavematch {

#ifdef __GLIBC__

constexpr int kLargestHeapBlock = 16 << 20;
constexpr int kMostKeptFree = 64 << 20;

void keepFreedMemory() {
  mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  mallopt(M_TRIM_THRESHOLD, kMostKeptFree);
  // A thread that mostly waits for the disk would otherwise fault in a heap of its own.
  mallopt(M_ARENA_MAX, static_cast<int>(std::max(2U, std::thread::hardware_concurrency())));
}

void useHugePagesInThisThread() {
  // The thread's heap grows to hold these blocks, and keeps the advice when they are freed.
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  std::array<std::vector<char>, 2> blocks;
  for (std::vector<char>& block : blocks) {
    block.reserve(kLargestHeapBlock - 2 * page);
    void* start = block.data();
    std::size_t size = block.capacity();
    if (std::align(page, page, start, size) != nullptr) {
      madvise(start, size, MADV_HUGEPAGE);
    }
  }
}

void returnFreedMemory() {
  // Where malloc is replaced, the first trim sets up glibc's heap, and a second beside it would crash.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  malloc_trim(0);
}

#else

void keepFreedMemory() {}
void useHugePagesInThisThread() {}
void returnFreedMemory() {}

#endif

}  // namespace wavematch
